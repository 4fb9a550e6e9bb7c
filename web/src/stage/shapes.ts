import { type BufferGeometry, LatheGeometry, Quaternion, SphereGeometry, Vector2, Vector3 } from "three";
import { type Figure, type Joint, legMeters, offsetOf, sides } from "../skeleton";

/** The legs of the body that the sizes below are for. */
const templateLegMeters = 0.854;

export interface Shape {
  bone: Joint;
  isJoint: boolean;
  geometry: BufferGeometry;
}

type Triple = [number, number, number];

/** A solid of revolution up the Y axis, with these radii at even steps and both ends rounded off. */
function turned(length: number, radii: number[], roundness = 1): BufferGeometry {
  const [first = 0, last = 0] = [radii[0], radii.at(-1)];
  const [bottom, top] = [roundness * first, length - roundness * last];
  const arc = [0, 0.25, 0.5, 0.75].map((step) => (step * Math.PI) / 2);
  const outline = [
    ...arc.map((angle) => new Vector2(first * Math.sin(angle), bottom * (1 - Math.cos(angle)))),
    ...radii.map((radius, index) => new Vector2(radius, bottom + ((top - bottom) * index) / (radii.length - 1))),
    ...arc.toReversed().map((angle) => new Vector2(last * Math.sin(angle), top + (length - top) * Math.cos(angle))),
  ];
  return new LatheGeometry(outline, 20);
}

/** How much larger this body is than the template. */
export const scaleOf = (figure: Figure) => legMeters(figure) / templateLegMeters;

/** The parts of a jointed mannequin with this body's proportions, each in its bone's frame. */
export function mannequinShapes(figure: Figure): Shape[] {
  const scale = scaleOf(figure);
  const offset = (joint: Joint) => offsetOf(figure, joint).divideScalar(scale);
  const shapes: Shape[] = [];
  const add = (bone: Joint, geometry: BufferGeometry, isJoint = false) =>
    shapes.push({ bone, isJoint, geometry: geometry.scale(scale, scale, scale) });
  const egg = (radii: Triple, center: Triple = [0, 0, 0]) => new SphereGeometry(1, 20, 14).scale(...radii).translate(...center);
  const ball = (bone: Joint, radius: number) => add(bone, egg([radius, radius, radius]), true);
  const limb = (to: Vector3, radii: number[]) =>
    turned(to.length(), radii, 0.8).applyQuaternion(new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), to.clone().normalize()));

  const hipMeters = offset("left_hip").x + 0.06;
  const shoulderMeters = offset("left_collar").x + offset("left_shoulder").x;
  const [waistMeters, ribsMeters, neckMeters] = [offset("spine2").y, offset("spine3").y, offset("neck").y];
  add(
    "pelvis",
    turned(
      0.21,
      [0.62, 0.92, 1, 0.94, 0.82].map((share) => share * hipMeters),
      0.3,
    )
      .scale(1, 1, 0.7)
      .translate(0, -0.13, 0),
  );
  add("spine1", egg([0.108, 0.85 * waistMeters, 0.08], [0, 0.5 * waistMeters, 0.012]), true);
  add(
    "spine2",
    turned(ribsMeters + 0.08, [0.108, 0.116, 0.126], 0.35)
      .scale(1, 1, 0.72)
      .translate(0, -0.025, 0.014),
  );
  add(
    "spine3",
    turned(
      neckMeters + 0.1,
      [0.7, 0.79, 0.86, 0.88].map((share) => share * shoulderMeters),
      0.42,
    )
      .scale(1, 1, 0.66)
      .translate(0, -0.055, 0.016),
  );
  add("neck", limb(offset("head").multiplyScalar(1.2), [0.05, 0.04, 0.042]));
  add("head", turned(0.225, [0.052, 0.07, 0.078, 0.08]).scale(1, 1, 1.15).rotateX(-0.2).translate(0, -0.045, 0.04));
  add("head", egg([0.066, 0.021, 0.055], [0, 0.082, 0.06]), true);
  for (const side of sides) {
    const outwards = side === "left" ? 1 : -1;
    add(`${side}_collar`, limb(offset(`${side}_shoulder`).multiplyScalar(1.1), [0.06, 0.056, 0.046]));
    ball(`${side}_shoulder`, 0.05);
    add(`${side}_shoulder`, limb(offset(`${side}_elbow`), [0.046, 0.049, 0.046, 0.04, 0.036]));
    ball(`${side}_elbow`, 0.034);
    add(`${side}_elbow`, limb(offset(`${side}_wrist`), [0.037, 0.04, 0.035, 0.028, 0.025]));
    ball(`${side}_wrist`, 0.023);
    add(`${side}_wrist`, egg([0.085, 0.019, 0.042], [0.088 * outwards, 0, 0]));
    add(
      `${side}_wrist`,
      egg([0.038, 0.013, 0.014])
        .rotateY(-0.7 * outwards)
        .translate(0.06 * outwards, -0.006, 0.042),
    );
    ball(`${side}_hip`, 0.062);
    add(`${side}_hip`, limb(offset(`${side}_knee`), [0.074, 0.077, 0.071, 0.06, 0.052]));
    ball(`${side}_knee`, 0.047);
    add(`${side}_knee`, limb(offset(`${side}_ankle`), [0.049, 0.056, 0.052, 0.04, 0.033, 0.031]));
    ball(`${side}_ankle`, 0.032);
    add(
      `${side}_ankle`,
      turned(0.25, [0.036, 0.04, 0.044, 0.044, 0.036])
        .rotateX(Math.PI / 2)
        .scale(1, 0.72, 1)
        .translate(0, -0.044, -0.058),
    );
  }
  return shapes;
}
