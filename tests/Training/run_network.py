"""Prints what PyTorch makes of some steps of inputs with the shipped weights, two-sided and starting upright."""
import json
import struct
import sys
from pathlib import Path

import numpy
import torch

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tools/Training/python"))
from batches import Batch, Layout  # noqa: E402
from network import FORGETFUL_ROWS, MEMORY_WIDTH, MotionNetwork  # noqa: E402

stored = (ROOT / "src/Fusion/Priors/Motion/motion-predictor.safetensors").read_bytes()
(length,) = struct.unpack_from("<Q", stored)
header = json.loads(stored[8:8 + length])
del header["__metadata__"]
weights = {
    name: torch.frombuffer(bytearray(stored[8 + length:][slice(*entry["data_offsets"])]), dtype=torch.bfloat16).view(entry["shape"])
    for name, entry in header.items()
}
steps = int(sys.argv[2])
inputs = torch.from_numpy(numpy.fromfile(sys.argv[1], "<f4")).view(1, steps, -1)
past = weights["past.weight"].shape[1]
half = FORGETFUL_ROWS + 1
network = MotionNetwork(Layout(2 * half, steps, 1, past, inputs.shape[2] - past, 0, 0, 0, "", []))
network.load_state_dict(weights)
batch = Batch(inputs[..., :past].repeat(2 * half, 1, 1), inputs[..., past:].repeat(half, 1, 1), inputs, torch.full([2 * half], 2))
print(json.dumps(network(batch, torch.zeros(2 * half, MEMORY_WIDTH)).outputs[-1].float().tolist()))
