"""The motion predictor. src/Fusion/Priors/Motion runs the same network, and says what its inputs and outputs mean."""
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from batches import GOES_ON, Batch, Layout

WIDTH = 384
MEMORY_WIDTH = 192
HINDSIGHT_WIDTH = 128
RECALL_WIDTH = 128
FORESIGHT_WIDTH = 64
OUTPUT_WIDTH = 192

# Rows of each half of a batch that go without the memories, as the estimator's short trials do.
FORGETFUL_ROWS = 2


class Dense(nn.Linear):
    """Multiplies in bfloat16, which is several times as fast where the processor has it, and is what ships."""

    def forward(self, inputs: Tensor) -> Tensor:
        return nn.functional.linear(inputs.bfloat16(), self.weight.bfloat16(), self.bias.bfloat16())


class GatedUnit(nn.Module):
    """`nn.GRU` with learned first states and a summary. It takes the inputs of all steps in one product."""

    def __init__(self, inputs: int, width: int, summary: int, first_states: int) -> None:
        super().__init__()
        self.by_input = Dense(inputs, 3 * width)
        self.by_state = nn.Linear(width, 3 * width)
        self.summary = Dense(width, summary)
        self.first_states = nn.Parameter(torch.zeros(first_states, width))

        # The units start out keeping their states for 2 to 200 steps.
        with torch.no_grad():
            self.by_state.bias[width:2 * width] = torch.linspace(0, 1, width) ** 2 * 5

    def forward(self, inputs: Tensor, state: Tensor) -> Tensor:
        """The states before the first step and after each, by row and step."""
        width = state.shape[1]
        gates, candidates = self.by_input(inputs).float().split([2 * width, width], dim=2)
        states = [state]
        for gate, candidate in zip(gates.unbind(1), candidates.unbind(1)):
            recalled_gate, recalled = self.by_state(state).split([2 * width, width], dim=1)
            reset, keep = torch.sigmoid(gate + recalled_gate).chunk(2, dim=1)
            state = torch.lerp(torch.tanh(torch.addcmul(candidate, reset, recalled)), state, keep)
            states.append(state)
        return torch.stack(states, dim=1)


@dataclass(frozen=True)
class Prediction:
    """Indexed by row, then by step. Only the second half of the rows has `foresights`."""

    outputs: Tensor
    recalls: Tensor
    foresights: Tensor
    last_states: Tensor


class MotionNetwork(nn.Module):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.future = layout.future
        self.past = Dense(layout.past, WIDTH)
        self.context = Dense(layout.future + RECALL_WIDTH + FORESIGHT_WIDTH, WIDTH)
        self.hidden = nn.ModuleList([Dense(WIDTH, WIDTH), Dense(WIDTH, WIDTH)])
        self.output = Dense(WIDTH, OUTPUT_WIDTH)
        self.memory = GatedUnit(WIDTH, MEMORY_WIDTH, RECALL_WIDTH, first_states=2)
        self.hindsight = GatedUnit(RECALL_WIDTH, HINDSIGHT_WIDTH, FORESIGHT_WIDTH, first_states=1)
        nn.init.zeros_(self.output.weight)
        nn.init.zeros_(self.output.bias)

    def forward(self, batch: Batch, states: Tensor) -> Prediction:
        half = batch.future.shape[0]
        first_states = self.memory.first_states[(batch.beginnings - 1).clamp(min=0)]
        sums = self.past(batch.past)
        states = self.memory(sums.relu(), torch.where((batch.beginnings == GOES_ON)[:, None], states, first_states))
        recalls = self.memory.summary(states)
        later = self.hindsight(recalls[half:, 1:].flip(1), self.hindsight.first_states.expand(half, -1))
        foresights = self.hindsight.summary(later[:, 1:].flip(1))

        # A frame reads the memory one step back.
        remembers = (torch.arange(half) >= FORGETFUL_ROWS).bfloat16()[:, None, None]
        recall_weights = self.context.weight[:, self.future:self.future + RECALL_WIDTH].bfloat16()
        causal = nn.functional.linear(recalls[:half, :-1] * remembers, recall_weights, self.context.bias.bfloat16())
        two_sided = self.context(torch.cat([batch.future.bfloat16(), recalls[half:, :-1] * remembers, foresights * remembers], dim=2))
        units = (sums + torch.cat([causal, two_sided])).relu()
        for layer in self.hidden:
            units = layer(units).relu()
        return Prediction(self.output(units), recalls[:, 1:], foresights, states[:, -1].detach())
