import { sides } from "../skeleton";

type Point = [x: number, y: number];

/** Down the middle, and then the subject's left side, which is the viewer's right. */
const middle: [string, Point][] = [
  ["head", [0, 24]],
  ["chest", [0, 72]],
  ["pelvis", [0, 118]],
];
const leg: [string, Point][] = [
  ["thigh", [13, 152]],
  ["shank", [15, 200]],
  ["foot", [18, 234]],
];
const arms: Record<"t-pose" | "n-pose", [string, Point][]> = {
  "t-pose": [
    ["shoulder", [20, 55]],
    ["upper_arm", [46, 57]],
    ["forearm", [80, 57]],
    ["hand", [106, 57]],
  ],
  "n-pose": [
    ["shoulder", [20, 55]],
    ["upper_arm", [32, 80]],
    ["forearm", [36, 113]],
    ["hand", [38, 139]],
  ],
};
const armLines = { "t-pose": "M24 57H108", "n-pose": "M28 58L34 96L38 140" };

interface Props {
  pose: string;
  description: string;

  /** A class for each segment that is to be marked. */
  marks: ReadonlyMap<string, string>;
}

/** A person who faces the viewer. */
export function BodyPicture({ pose, description, marks }: Props) {
  const held = pose === "n-pose" ? pose : "t-pose";
  const limbs = sides.flatMap((side) =>
    [...arms[held], ...leg].map(([segment, [x, y]]): [string, Point] => [`${side}_${segment}`, [side === "left" ? x : -x, y]]),
  );
  return (
    <svg class="body" viewBox="-122 0 244 256" role="img" aria-label={description}>
      <ellipse class="ground" cy="241" rx="52" ry="7" />
      <ellipse cy="25" rx="13" ry="16" />
      <path d="M-5 38h10v9l18 3q6 2 5 10l-9 40 4 26q-23 14-46 0l4-26-9-40q-1-8 5-10l18-3z" />
      {[1, -1].map((mirror) => (
        <g key={mirror} class="limbs" transform={`scale(${mirror} 1)`}>
          <path d={armLines[held]} stroke-width="13" />
          <path d="M12 126L14 178" stroke-width="21" />
          <path d="M14 178L15 230" stroke-width="16" />
          <path d="M14 235H22" stroke-width="12" />
        </g>
      ))}
      {[...middle, ...limbs].map(
        ([segment, [x, y]]) => marks.has(segment) && <circle key={segment} class={`mark ${marks.get(segment)}`} cx={x} cy={y} r="5.5" />,
      )}
      <text x="-62" y="244">
        Right
      </text>
      <text x="62" y="244" class="start">
        Left
      </text>
    </svg>
  );
}
