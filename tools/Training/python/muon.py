"""
Muon (Jordan et al. 2024): momentum whose step for a matrix is made nearly orthogonal, so that rare directions learn as fast
as common ones. Debian's PyTorch is older than the one that has it.
"""
from collections.abc import Iterable

import torch
from torch import Tensor

MOMENTUM = 0.95
ITERATIONS = 4

# An odd polynomial that, applied again and again, takes every singular value between 0 and 1 to near 1.
LINEAR, CUBIC, QUINTIC = 3.4445, -4.7750, 2.0315


def orthogonalized(matrix: Tensor) -> Tensor:
    is_tall = matrix.shape[0] > matrix.shape[1]
    wide = (matrix.T if is_tall else matrix) / (matrix.square().sum().sqrt() + 1e-12)
    for _ in range(ITERATIONS):
        gram = wide @ wide.T
        wide = LINEAR * wide + (CUBIC * gram + QUINTIC * (gram @ gram)) @ wide
    return wide.T if is_tall else wide


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: Iterable[Tensor], learning_rate: float, weight_decay: float) -> None:
        super().__init__(matrices, {"lr": learning_rate, "weight_decay": weight_decay})

    def descend(self) -> None:
        for group in self.param_groups:
            for matrix in group["params"]:
                momentum = self.state[matrix].setdefault("momentum", torch.zeros_like(matrix))
                momentum.mul_(MOMENTUM).add_(matrix.grad)

                # This scale gives the step about the size of Adam's, so that one learning rate serves both.
                scale = 0.2 * max(matrix.shape) ** 0.5
                matrix.data.mul_(1 - group["lr"] * group["weight_decay"])
                matrix.data.add_(orthogonalized(matrix.grad.add(momentum, alpha=MOMENTUM)), alpha=-group["lr"] * scale)
