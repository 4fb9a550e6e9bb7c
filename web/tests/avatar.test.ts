import assert from "node:assert/strict";
import { test } from "node:test";
import { Quaternion, Vector3 } from "three";
import { eachJoint, type Figure } from "../src/skeleton";
import { Avatar } from "../src/stage/avatar";
import { avatarFile } from "./avatar";

/** At (2, 3) on the floor and facing +X, with the left arm straight up. */
function figure(): Figure {
  const turn = new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), Math.PI / 2);
  const bones = eachJoint(() => ({ position: new Vector3(2, 0.92, 3), rotation: turn.clone() }));
  [bones.left_hip.position.y, bones.left_knee.position.y, bones.left_ankle.position.y] = [0.87, 0.47, 0.07];
  for (const joint of ["left_shoulder", "left_elbow"] as const)
    bones[joint].rotation.multiply(new Quaternion().setFromAxisAngle(new Vector3(0, 0, 1), Math.PI / 2));
  return { bones, contacts: undefined };
}

for (const version of [0, 1] as const) {
  test(`a VRM ${version} avatar takes the subject's place, facing and pose`, async () => {
    const avatar = await Avatar.load(new File([avatarFile(version).toString()], "bones.vrm"));
    avatar.show(figure(), 0);

    const placeOf = (name: string) =>
      avatar
        .getObjectByName(name)
        ?.getWorldPosition(new Vector3())
        .toArray()
        .map((meters) => meters.toFixed(2));
    assert.deepEqual(placeOf("leftHand"), ["2.00", "1.92", "2.80"]);
    assert.deepEqual(placeOf("rightHand"), ["2.00", "1.37", "3.75"]);
  });
}
