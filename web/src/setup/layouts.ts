import { segmentBones, sides } from "../skeleton";

/** Limbs in the order in which their sensors are worth most. */
const limbs = ["shank", "thigh", "foot", "upper_arm", "forearm", "hand", "shoulder"];

/** From head to foot. */
export const inBodyOrder = (segments: string[]) => [...segmentBones.keys()].filter((name) => segments.includes(name));

/** Where so many sensors are usually worn: the pelvis, pairs of limbs, and the chest and head to make up the count. */
export function usualSegments(count: number): string[] {
  const trunk = ["pelvis", "chest", "head"].slice(0, count % 2 === 0 ? 2 : count >= 9 ? 3 : 1);
  const pairs = limbs.flatMap((limb) => sides.map((side) => `${side}_${limb}`));
  return inBodyOrder([...trunk, ...pairs].slice(0, count));
}
