"""Usage: opensim_model.py FOLDER/SUBJECT.MODEL MODEL_FILE

Has OpenSim scale a model by an export's settings, play its motion, and run inverse kinematics on its markers.
Prints a line of JSON: how far at most each of the model's markers is from the export's, when played and when solved.
"""
import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import opensim


def worst_distances(model_file: str, motion_file: str, markers_file: str) -> dict[str, float]:
    model = opensim.Model(model_file)
    state = model.initSystem()
    motion = opensim.TimeSeriesTable(motion_file)
    model.getSimbodyEngine().convertDegreesToRadians(motion)
    markers = opensim.TimeSeriesTableVec3(markers_file)
    worst = dict.fromkeys(markers.getColumnLabels(), 0.0)
    for row in range(markers.getNumRows()):
        for name, value in zip(motion.getColumnLabels(), motion.getRowAtIndex(row).to_numpy()):
            coordinate = model.getCoordinateSet().get(name)
            if not coordinate.getLocked(state):
                coordinate.setValue(state, value, False)
        model.realizePosition(state)
        for index, name in enumerate(worst):
            place = model.getMarkerSet().get(name).getLocationInGround(state).to_numpy()
            worst[name] = max(worst[name], float(np.linalg.norm(place - markers.getRowAtIndex(row)[index].to_numpy())))
    return worst


def main(stem: Path, model_file: Path) -> None:
    os.chdir(stem.parent)
    opensim.Logger.removeFileSink()
    opensim.Logger.setLevelString("error")
    scaling = opensim.ScaleTool(f"{stem}.scale.xml")
    shutil.copyfile(model_file, scaling.getGenericModelMaker().getModelFileName())
    assert scaling.run()

    solver = opensim.InverseKinematicsTool()
    solver.set_model_file(f"{stem}.osim")
    solver.setMarkerDataFileName(f"{stem}.trc")
    solver.setOutputMotionFileName(f"{stem}.solved.mot")
    assert solver.run()
    motions = {"played": f"{stem}.mot", "solved": f"{stem}.solved.mot"}
    worst = {name: worst_distances(f"{stem}.osim", motion, f"{stem}.trc") for name, motion in motions.items()}
    print(json.dumps(worst))


main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
