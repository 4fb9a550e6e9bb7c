import type { Vector3 } from "three";
import { sides } from "../skeleton";

// Sensors that are worn already are told apart by how far each tilts from standing. Tilt needs only the direction of
// gravity, so it does not matter how a sensor is strapped on, nor where its north is.

export interface Move {
  instruction: string;

  /** From the one that tilts most to the one that tilts least. */
  segments: string[];
  leastDegrees: number;

  /** Where the move turns the segments' fronts, if it tells. */
  frontTurns?: "up" | "down";
}

/** Which way is up in each sensor's own axes. */
export type Ups = ReadonlyMap<string, Vector3>;

const leastGapDegrees = 10;
const stillDegrees = 4;

// Arms come first, since they move for balance in every later move.
const allMoves: Move[] = [
  ...sides.map((side) => ({
    instruction: `Raise your ${side} elbow out to the side, with the hand pointing up.`,
    segments: [`${side}_forearm`, `${side}_upper_arm`],
    leastDegrees: 50,
  })),
  ...sides.map((side): Move => ({
    instruction: `Lift your ${side} heel up behind you, and point the toes.`,
    segments: [`${side}_foot`, `${side}_shank`],
    leastDegrees: 50,
    frontTurns: "down",
  })),
  ...sides.map((side): Move => ({
    instruction: `Lift your ${side} knee high in front of you.`,
    segments: [`${side}_thigh`],
    leastDegrees: 45,
    frontTurns: "up",
  })),
  {
    instruction: "Bow deeply, with a round back.",
    segments: ["chest", "pelvis"],
    leastDegrees: 20,
    frontTurns: "down",
  },
];

const degreesBetween = (first: Vector3, second?: Vector3) => (second ? (first.angleTo(second) * 180) / Math.PI : NaN);

/** The head, hands and shoulders tilt with their neighbours, so no move tells them. */
export const isToldByMove = (segment: string) => allMoves.some((move) => move.segments.includes(segment));

/** The next move for the segments that have no sensor yet. */
export const nextMove = (open: string[]): Move | undefined =>
  allMoves
    .map((move) => ({ ...move, segments: move.segments.filter((segment) => open.includes(segment)) }))
    .find((move) => move.segments.length > 0);

export const isStill = (before: Ups, now: Ups) =>
  [...now].every(([sensor, up]) => degreesBetween(up, before.get(sensor)) < stillDegrees);

/** The sensor axis that lies nearest to a direction, such as "+z". */
function nearestAxis(direction: Vector3): string {
  const parts = direction.toArray();
  const index = parts.map(Math.abs).indexOf(Math.max(...parts.map(Math.abs)));
  return `${(parts[index] ?? 0) < 0 ? "-" : "+"}${"xyz"[index]}`;
}

/** The sensor of each of the move's segments, or nothing unless the tilts leave no doubt. */
export function readMove(move: Move, standing: Ups, held: Ups): { segment: string; sensor: string; forward: string }[] {
  const tilts = [...held]
    .flatMap(([sensor, up]) => {
      const before = standing.get(sensor);
      return before ? [{ sensor, up, before, degrees: degreesBetween(up, before) }] : [];
    })
    .sort((first, second) => second.degrees - first.degrees);
  const moved = tilts.slice(0, move.segments.length);
  const leastDegrees = moved[move.segments.length - 1]?.degrees ?? 0;
  const areApart = moved.every(({ degrees }, rank) => degrees - (moved[rank + 1]?.degrees ?? 0) >= leastGapDegrees);
  if (leastDegrees < move.leastDegrees || !areApart || (tilts[moved.length]?.degrees ?? 0) > leastDegrees / 2)
    return [];

  // A front that turns up by an angle has up' = cos(angle) up + sin(angle) front, so the front is the part of up' that
  // is square to up.
  return moved.map(({ sensor, up, before }, rank) => {
    const front = up
      .clone()
      .projectOnPlane(before)
      .multiplyScalar(move.frontTurns === "up" ? 1 : -1);
    const isTold = move.frontTurns && front.length() > 0.3;
    return { segment: move.segments[rank] ?? "", sensor, forward: isTold ? nearestAxis(front) : "" };
  });
}
