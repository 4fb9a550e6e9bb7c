"""Reads the batches that `VipLive.Training batches` writes. BatchStream.cs describes them."""
import io
import json
from dataclasses import dataclass

import torch
from torch import Tensor

GOES_ON = 0


@dataclass(frozen=True)
class Layout:
    """The sizes of a batch, and what the loss needs to know of the body."""

    rows: int
    steps: int
    round_batches: int
    past: int
    future: int
    contacts: int
    summary: int
    usual_deviation: float
    credit: str
    axis_weights: list[list[float]]

    @property
    def bones(self) -> int:
        return len(self.axis_weights)

    @property
    def targets(self) -> int:
        return 4 * self.bones + self.contacts + self.summary + 1


@dataclass(frozen=True)
class Batch:
    """Indexed by row, then by step. Only the second half of the rows has `future`."""

    past: Tensor
    future: Tensor
    targets: Tensor
    beginnings: Tensor


class BatchReader:
    def __init__(self, stream: io.BufferedReader) -> None:
        self.stream = stream
        line = stream.readline()
        if not line:
            raise SystemExit("The batches did not start. The message above says why.")
        self.layout = Layout(**json.loads(line))

    def read(self) -> Batch:
        layout = self.layout
        return Batch(
            self._tensor(layout.rows, layout.steps, layout.past),
            self._tensor(layout.rows // 2, layout.steps, layout.future),
            self._tensor(layout.rows, layout.steps, layout.targets),
            self._tensor(layout.rows).long(),
        )

    def _tensor(self, *shape: int) -> Tensor:
        values = torch.empty(shape)
        if self.stream.readinto(values.numpy().data) != 4 * values.numel():
            raise SystemExit("The batches ended early. Run the command again to resume.")
        return values
