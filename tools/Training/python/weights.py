"""Writes weights as bfloat16 in the safetensors format, which Debian has no package for."""
import json
import struct
from collections.abc import Mapping
from pathlib import Path

import torch
from torch import Tensor


def write_weights(path: Path, tensors: Mapping[str, Tensor], credit: str) -> None:
    header: dict[str, object] = {"__metadata__": {"credit": credit}}
    values = b""
    for name, tensor in tensors.items():
        own = tensor.bfloat16().contiguous().view(torch.int16).numpy().astype("<i2").tobytes()
        header[name] = {"dtype": "BF16", "shape": list(tensor.shape), "data_offsets": [len(values), len(values) + len(own)]}
        values += own
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 8)
    partial = path.with_suffix(".partial")
    partial.write_bytes(struct.pack("<Q", len(text)) + text + values)
    partial.replace(path)
