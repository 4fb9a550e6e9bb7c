import type { CameraView } from "../../generated/viplive/v1/studio_pb";
import { joints, parentOf } from "../skeleton";
import { colorOf } from "../state/live";

const seenConfidence = 0.3;

/** Pairs of COCO's points. */
const cocoLimbs = [
  [5, 6],
  [5, 7],
  [7, 9],
  [6, 8],
  [8, 10],
  [5, 11],
  [6, 12],
  [11, 12],
  [11, 13],
  [13, 15],
  [12, 14],
  [14, 16],
];
const bones = joints.map((joint, index) => [joints.indexOf(parentOf(joint) ?? joint), index]);

type Point = [x: number, y: number] | undefined;

function strokePairs(pen: CanvasRenderingContext2D, pairs: number[][], pointAt: (index: number) => Point): void {
  pen.beginPath();
  for (const [from, to] of pairs.map((pair) => pair.map(pointAt))) {
    if (!from || !to) continue;
    pen.moveTo(...from);
    pen.lineTo(...to);
  }
  pen.stroke();
}

/** Draws the picture, the detections in their subjects' colours, and the solved skeletons in white. */
export async function drawView(canvas: HTMLCanvasElement, view: CameraView): Promise<void> {
  const jpeg = view.jpeg.length > 0 ? new Blob([view.jpeg.slice()], { type: "image/jpeg" }) : undefined;
  const picture = jpeg && (await createImageBitmap(jpeg).catch(() => undefined));
  const pen = canvas.getContext("2d");
  if (!pen || view.widthPixels === 0 || canvas.clientWidth === 0) return;

  const scale = (canvas.clientWidth * devicePixelRatio) / view.widthPixels;
  const dot = devicePixelRatio / scale;
  [canvas.width, canvas.height] = [Math.round(scale * view.widthPixels), Math.round(scale * view.heightPixels)];
  pen.scale(scale, scale);
  pen.lineCap = pen.lineJoin = "round";
  if (picture) pen.drawImage(picture, 0, 0, view.widthPixels, view.heightPixels);
  picture?.close();

  for (const { subjectId, keypoints } of view.people) {
    const pointAt = (index: number): Point => {
      const [x = 0, y = 0, confidence = 0] = keypoints.slice(3 * index, 3 * index + 3);
      return confidence >= seenConfidence ? [x, y] : undefined;
    };
    pen.strokeStyle = colorOf(subjectId);
    [pen.globalAlpha, pen.lineWidth] = [0.45, 4 * dot];
    strokePairs(pen, cocoLimbs, pointAt);
    [pen.globalAlpha, pen.lineWidth] = [1, 5 * dot];
    strokePairs(
      pen,
      Array.from({ length: keypoints.length / 3 }, (_, index) => [index, index]),
      pointAt,
    );
  }

  [pen.strokeStyle, pen.lineWidth] = ["#ffffff", 1.25 * dot];
  for (const skeleton of view.skeletons) {
    strokePairs(pen, bones, (index) => {
      const [x = NaN, y = NaN] = skeleton.joints.slice(2 * index, 2 * index + 2);
      return Number.isFinite(x + y) ? [x, y] : undefined;
    });
  }
}
