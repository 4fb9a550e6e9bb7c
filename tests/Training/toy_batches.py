#!/usr/bin/python3
"""Stands in for `VipLive.Training batches`: tiny batches whose targets follow from their inputs, seeded by round."""
import argparse
import itertools
import json
import sys

import numpy

parser = argparse.ArgumentParser()
parser.add_argument("command")
parser.add_argument("--seed", type=int)
parser.add_argument("--first-round", type=int)
parser.add_argument("--stop-after", type=int)
arguments = parser.parse_args()
layout = dict(rows=6, steps=3, round_batches=10, past=4, future=2, contacts=1, summary=3, usual_deviation=0.15, credit="None")
print(json.dumps(layout | {"axis_weights": [[1, 1, 1]]}), flush=True)
for number in itertools.islice(itertools.count(arguments.first_round), arguments.stop_after):
    random = numpy.random.default_rng([arguments.seed, number])
    for batch in range(layout["round_batches"]):
        past = random.normal(size=(6, 3, 4))
        turn = numpy.concatenate([numpy.ones((6, 3, 1)), 0.2 * past[..., :3]], axis=2)
        targets = [turn / numpy.linalg.norm(turn, axis=2, keepdims=True), past[..., 3:] > 0, past[..., :3], numpy.ones((6, 3, 1))]
        for values in past, random.normal(size=(3, 3, 2)), numpy.concatenate(targets, axis=2), numpy.full(6, batch == 0):
            sys.stdout.buffer.write(values.astype("<f4").tobytes())
