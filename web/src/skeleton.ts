import { Quaternion, Vector3 } from "three";
import type * as geometry from "../generated/viplive/v1/geometry_pb";
import type { FootContacts, SubjectPose } from "../generated/viplive/v1/pose_pb";
import type { RecordedPose } from "../generated/viplive/v1/recorded_pb";

/** Each joint with its parent, in the order of the contract. */
const tree = {
  pelvis: null,
  left_hip: "pelvis",
  right_hip: "pelvis",
  spine1: "pelvis",
  left_knee: "left_hip",
  right_knee: "right_hip",
  spine2: "spine1",
  left_ankle: "left_knee",
  right_ankle: "right_knee",
  spine3: "spine2",
  left_foot: "left_ankle",
  right_foot: "right_ankle",
  neck: "spine3",
  left_collar: "spine3",
  right_collar: "spine3",
  head: "neck",
  left_shoulder: "left_collar",
  right_shoulder: "right_collar",
  left_elbow: "left_shoulder",
  right_elbow: "right_shoulder",
  left_wrist: "left_elbow",
  right_wrist: "right_elbow",
  left_hand: "left_wrist",
  right_hand: "right_wrist",
} as const;

export type Joint = keyof typeof tree;
export const joints = Object.keys(tree) as Joint[];
export const parentOf = (joint: Joint): Joint | null => tree[joint];
export const sides = ["left", "right"] as const;

/** The places where an IMU can be worn, from head to foot, with the bone that carries each. */
export const segmentBones: ReadonlyMap<string, Joint> = new Map([
  ["head", "head"],
  ["chest", "spine3"],
  ["pelvis", "pelvis"],
  ...(
    [
      ["shoulder", "collar"],
      ["upper_arm", "shoulder"],
      ["forearm", "elbow"],
      ["hand", "wrist"],
      ["thigh", "hip"],
      ["shank", "knee"],
      ["foot", "ankle"],
    ] as const
  ).flatMap(([segment, bone]) => sides.map((side): [string, Joint] => [`${side}_${segment}`, `${side}_${bone}`])),
]);

/** One body at one instant, in the world. */
export interface Figure {
  bones: Record<Joint, { position: Vector3; rotation: Quaternion }>;
  contacts: FootContacts | undefined;
}

export const toVector = (from?: geometry.Vector3) => new Vector3(from?.x, from?.y, from?.z);
export const toQuaternion = (from?: geometry.Quaternion) => new Quaternion(from?.x, from?.y, from?.z, from?.w);

export const eachJoint = <T>(make: (joint: Joint, index: number) => T) =>
  Object.fromEntries(joints.map((joint, index) => [joint, make(joint, index)])) as Record<Joint, T>;

export const liveFigure = (pose: SubjectPose): Figure => ({
  bones: eachJoint((_, index) => ({
    position: toVector(pose.joints[index]?.position),
    rotation: toQuaternion(pose.joints[index]?.rotation),
  })),
  contacts: pose.contacts,
});

export const recordedFigure = (pose: RecordedPose): Figure => ({
  bones: eachJoint((_, index) => {
    const [w, x, y, z] = pose.rotations.slice(4 * index, 4 * index + 4);
    return { position: new Vector3().fromArray(pose.positions, 3 * index), rotation: new Quaternion(x, y, z, w) };
  }),
  contacts: pose.contacts,
});

/** From a joint's parent to the joint, in the parent bone's frame. It does not depend on the pose. */
export function offsetOf({ bones }: Figure, joint: Joint): Vector3 {
  const parent = bones[parentOf(joint) ?? joint];
  return bones[joint].position.clone().sub(parent.position).applyQuaternion(parent.rotation.clone().invert());
}

export const legMeters = (figure: Figure) => offsetOf(figure, "left_knee").length() + offsetOf(figure, "left_ankle").length();
