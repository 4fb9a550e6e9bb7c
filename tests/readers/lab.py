"""Usage: lab.py FILE

Reads a TRC, C3D, MOT or NPZ with NumPy, and prints its duration and each point's path in metres as JSON. Debian has no reader of the
first three, so these follow the published formats, and the tests try them on files that other software wrote.
"""
import json
import struct
import sys
from pathlib import Path

import numpy as np


def read_trc(path):
    lines = path.read_text().split("\n")
    header = dict(zip(lines[1].split(), lines[2].split()))
    names = lines[3].split()[2:]
    rows = np.array([line.strip().split("\t") for line in lines[5:] if line.strip()], dtype=float)
    assert rows.shape == (int(header["NumFrames"]), 2 + 3 * int(header["NumMarkers"]))
    assert np.allclose(rows[:, 1] - rows[0, 1], np.arange(len(rows)) / float(header["DataRate"]), rtol=0, atol=1e-3)
    return names, rows[:, 2:].reshape(len(rows), -1, 3) * {"m": 1, "mm": 0.001}[header["Units"]], float(header["DataRate"])


def c3d_parameters(data):
    at = (data[0] - 1) * 512 + 4
    assert data[1] == 0x50 and data[at - 1] == 84
    groups, found = {}, {}
    while data[at]:
        length, group = struct.unpack_from("bb", data, at)
        name = data[at + 2:at + 2 + abs(length)].decode()
        at += 2 + abs(length)
        if group < 0:
            groups[-group] = name
        else:
            kind, rank = struct.unpack_from("bB", data, at + 2)
            shape = list(data[at + 4:at + 4 + rank])
            values = np.frombuffer(data, {-1: "u1", 1: "u1", 2: "<u2", 4: "<f4"}[kind], int(np.prod(shape)), at + 4 + rank)
            is_text = kind == -1 and values.size
            found[group, name] = [bytes(row).decode("latin1").strip() for row in values.reshape(-1, *shape[:1])] if is_text else values
        step = struct.unpack_from("<H", data, at)[0]
        if not step:
            break
        at += step
    return {f"{groups[group]}:{name}": value for (group, name), value in found.items()}


def c3d_events(parameters):
    labels = parameters.get("EVENT:LABELS", [])
    sides = parameters.get("EVENT:CONTEXTS", [""] * len(labels))
    seconds = np.reshape(parameters.get("EVENT:TIMES", []), (-1, 2)) @ [60, 1]
    assert len(labels) == len(seconds) == parameters.get("EVENT:USED", [0])[0]
    return [[f"{side} {label}".strip(), time] for side, label, time in zip(sides, labels, seconds.tolist())]


def read_c3d(path):
    data = path.read_bytes()
    parameters = c3d_parameters(data)
    points, analog, first, last, _, scale, block, _, rate = struct.unpack_from("<5Hf2Hf", data, 2)
    assert scale < 0 and len(data) % 512 == 0
    assert (points, block, rate) == tuple(parameters[f"POINT:{name}"][0] for name in ("USED", "DATA_START", "RATE"))
    count = int(parameters["POINT:LONG_FRAMES"][0]) if last == 65535 else last - first + 1
    rows = np.frombuffer(data, "<f4", count * (4 * points + analog), (block - 1) * 512).reshape(count, -1)
    positions = np.nan_to_num(rows[:, :4 * points].reshape(count, points, 4)[..., :3])
    return parameters["POINT:LABELS"], positions * {"m": 1, "mm": 0.001}[parameters["POINT:UNITS"][0]], rate


def turns(vectors):
    angle = np.linalg.norm(vectors, axis=-1)[:, None, None]
    cross = np.cross(np.eye(3), vectors[:, None, :]) / np.maximum(angle, 1e-12)
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def read_npz(path):
    """Forward kinematics as SMPL does it. Where lengths change, the stored positions give them."""
    file = np.load(path, allow_pickle=False)
    poses, offsets, stored = file["poses"], file["joint_offsets"], file["joint_positions"]
    assert poses.shape[1] == 156 and file["dmpls"].shape == (len(poses), 8) and str(file["gender"]) == "neutral"
    world, positions = [turns(poses[:, :3])], [offsets[0] + file["trans"]]
    for joint, parent in list(enumerate(file["joint_parents"]))[1:]:
        stretch = np.linalg.norm(stored[:, joint] - stored[:, parent], axis=1, keepdims=True) / np.linalg.norm(offsets[joint])
        assert abs(stretch.mean() - 1) < 1e-3
        world.append(world[parent] @ turns(poses[:, 3 * joint:3 * joint + 3]))
        positions.append(positions[parent] + world[parent] @ offsets[joint] * stretch)
    assert np.abs(np.stack(positions, 1) - stored).max() < 1e-3
    return file["joint_names"].tolist(), np.stack(positions, 1), float(file["mocap_framerate"])


def read_mot(path):
    """Poses the legs of a gait model, which faces +X with +Z to its right, scaled by the NPZ beside the file."""
    header, table = path.read_text().split("endheader\n")
    facts = dict(line.split("=") for line in header.split()[1:])
    rows = np.genfromtxt(table.splitlines(), names=True, delimiter="\t")
    assert (str(len(rows)), str(len(rows.dtype)), "yes") == (facts["nRows"], facts["nColumns"], facts["inDegrees"])
    skeleton = np.load(path.with_suffix(".npz"))
    offsets = dict(zip(skeleton["joint_names"], skeleton["joint_offsets"][:, ::-1] * [1, 1, -1]))

    def joint(*columns, signs=(1, 1, 1)):
        z, x, y = (turns(np.radians(rows[name])[:, None] * sign * np.eye(3)[axis]) for name, sign, axis in zip(columns, signs, (2, 0, 1)))
        return z @ x @ y

    found = {"pelvis": np.stack([rows[f"pelvis_t{axis}"] for axis in "xyz"], 1)}
    pelvis = joint("pelvis_tilt", "pelvis_list", "pelvis_rotation")
    for side, s, sign in (("right", "r", 1), ("left", "l", -1)):
        thigh = pelvis @ joint(f"hip_flexion_{s}", f"hip_adduction_{s}", f"hip_rotation_{s}", signs=(1, sign, sign))
        shank = thigh @ joint(f"knee_angle_{s}", f"knee_adduction_{s}", f"knee_rotation_{s}", signs=(-1, sign, sign))
        place = found["pelvis"]
        for name, bone in ((f"{side}_hip", pelvis), (f"{side}_knee", thigh), (f"{side}_ankle", shank)):
            place = found[name] = place + bone @ offsets[name]
    return list(found), np.stack(list(found.values()), 1), (len(rows) - 1) / (rows["time"][-1] - rows["time"][0])


def main(path):
    names, positions, rate = {".trc": read_trc, ".c3d": read_c3d, ".npz": read_npz, ".mot": read_mot}[path.suffix](path)
    joints = dict(zip(names, positions[:2000].swapaxes(0, 1).tolist()))
    events = c3d_events(c3d_parameters(path.read_bytes())) if path.suffix == ".c3d" else []
    print(json.dumps({"duration": (len(positions) - 1) / rate, "joints": joints, "events": events}))


main(Path(sys.argv[1]))
