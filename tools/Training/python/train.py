"""Trains the motion predictor. It saves after every round, and goes on from there when it is run again."""
import argparse
import fcntl
import io
import subprocess
import time
from pathlib import Path

import torch
from torch.nn.utils.clip_grad import clip_grad_norm_

from batches import BatchReader, Layout
from loss import total_loss
from muon import Muon
from network import MEMORY_WIDTH, MotionNetwork
from weights import write_weights

LEARNING_RATE = 2e-3
WEIGHT_DECAY = 0.1
WARM_UP_BATCHES = 50
DECAYING_SHARE = 0.7
LARGEST_GRADIENT = 5.0


class Trainer:
    def __init__(self, layout: Layout, rounds: int) -> None:
        self.layout = layout
        self.batch_count = rounds * layout.round_batches
        self.network = MotionNetwork(layout)
        named = list(self.network.named_parameters())
        self.muon = Muon([each for name, each in named if name.endswith("weight")], LEARNING_RATE, WEIGHT_DECAY)
        self.adam = torch.optim.Adam([each for name, each in named if not name.endswith("weight")], LEARNING_RATE)
        self.parts: dict[str, torch.nn.Module | torch.optim.Optimizer] = {"network": self.network, "muon": self.muon, "adam": self.adam}

    def run_round(self, number: int, reader: BatchReader) -> float:
        """Returns the mean loss."""
        states = torch.zeros(self.layout.rows, MEMORY_WIDTH)
        total = 0.0
        for index in range(number * self.layout.round_batches, (number + 1) * self.layout.round_batches):
            batch = reader.read()
            prediction = self.network(batch, states)
            loss = total_loss(prediction, batch, self.layout)
            self.network.zero_grad(set_to_none=True)
            torch.autograd.backward(loss)
            clip_grad_norm_(self.network.parameters(), LARGEST_GRADIENT, error_if_nonfinite=True)
            share = min(1, (index + 1) / WARM_UP_BATCHES, (1 - index / self.batch_count) / DECAYING_SHARE)
            for group in self.muon.param_groups + self.adam.param_groups:
                group["lr"] = LEARNING_RATE * share
            self.muon.descend()
            self.adam.step()
            states = prediction.last_states
            total += loss.item()
        return total / self.layout.round_batches


def train(arguments: argparse.Namespace, batch_arguments: list[str]) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    arguments.checkpoints.mkdir(parents=True, exist_ok=True)
    checkpoint = arguments.checkpoints / f"seed-{arguments.seed}.pt"
    saved = torch.load(checkpoint) if checkpoint.exists() else {"rounds": 0}
    command = [arguments.batches, "batches", "--seed", str(arguments.seed), "--first-round", str(saved["rounds"]), *batch_arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as source:
        try:
            assert isinstance(source.stdout, io.BufferedReader)
            fcntl.fcntl(source.stdout, fcntl.F_SETPIPE_SZ, 1 << 20)
            reader = BatchReader(source.stdout)
            trainer = Trainer(reader.layout, arguments.rounds)
            for name, part in trainer.parts.items():
                if name in saved:
                    part.load_state_dict(saved[name])
            for number in range(saved["rounds"], arguments.rounds):
                loss = trainer.run_round(number, reader)
                partial = checkpoint.with_suffix(".partial")
                torch.save({"rounds": number + 1} | {name: part.state_dict() for name, part in trainer.parts.items()}, partial)
                partial.replace(checkpoint)
                write_weights(checkpoint.with_suffix(".safetensors"), trainer.network.state_dict(), reader.layout.credit)
                print(f"Round {number + 1} of {arguments.rounds}: loss {loss:.3f}, {time.process_time():.0f} s of CPU", flush=True)
            write_weights(arguments.out, trainer.network.state_dict(), reader.layout.credit)
        finally:
            source.kill()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, epilog="--clips and --corpus name the folders of clips.")
    parser.add_argument("--batches", required=True, help="the built VipLive.Training")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=130)
    parser.add_argument("--checkpoints", type=Path, default=Path.home() / ".cache" / "viplive" / "training")
    parser.add_argument("--out", type=Path, default=Path("src/Fusion/Priors/Motion/motion-predictor.safetensors"))
    train(*parser.parse_known_args())
