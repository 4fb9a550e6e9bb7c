import { base64Decode } from "@bufbuild/protobuf/wire";
import { Code, ConnectError } from "@connectrpc/connect";
import { signal } from "@preact/signals";
import type { BrowserCamera } from "../../generated/viplive/v1/camera_pb";
import { cameras, reasonOf } from "../api";

const retryMilliseconds = 1000;
const patienceMilliseconds = 5000;
const usualQuality = 0.8;

// A request may have 1 MiB.
const mostBytes = 1_000_000;

const sender = crypto.getRandomValues(new Uint32Array(1))[0];

/** Why no pictures are arriving. Empty while they are. */
export const obstacle = signal("Connecting…");

/** Whether much of the picture is lost because the camera is held the other way up than the session expects. */
export const isCrosswise = signal(false);

/** Resolves with the time that the next picture was taken, in seconds on the page's clock. */
const nextPicture = (video: HTMLVideoElement) =>
  new Promise<number>((resolve) =>
    video.requestVideoFrameCallback((now, { captureTime }) => resolve((captureTime ?? now) / 1000)),
  );

/** Bars fill what the picture's shape leaves of the size, so that it is neither stretched nor off centre. */
function encode(video: HTMLVideoElement, canvas: HTMLCanvasElement): Uint8Array {
  const scale = Math.min(canvas.width / video.videoWidth, canvas.height / video.videoHeight);
  const [width, height] = [scale * video.videoWidth, scale * video.videoHeight];
  const pen = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  pen?.fillRect(0, 0, canvas.width, canvas.height);
  pen?.drawImage(video, (canvas.width - width) / 2, (canvas.height - height) / 2, width, height);
  isCrosswise.value = width < height !== canvas.width < canvas.height;
  for (let quality = usualQuality; ; quality /= 2) {
    // Unlike toBlob, this does not wait until the page is idle, which a busy device may not be for a second.
    const jpeg = base64Decode(canvas.toDataURL("image/jpeg", quality).split(",")[1] ?? "");
    if (jpeg.length <= mostBytes || quality < 0.1) return jpeg;
  }
}

/** The one that the address names, or else the first, which outlasts a change of rig. */
async function findCamera(): Promise<BrowserCamera> {
  const all = (await cameras.listBrowserCameras({})).cameras;
  const camera = all.find(({ cameraId }) => `#${encodeURIComponent(cameraId)}` === location.hash) ?? all[0];
  if (!camera) throw new Error("This rig has no camera for a browser. Add one in the studio.");
  return camera;
}

/** One picture at a time, so that a slow network skips pictures and never delays them. */
export async function keepSending(video: HTMLVideoElement): Promise<never> {
  const canvas = document.createElement("canvas");
  for (;;) {
    try {
      const { cameraId, widthPixels, heightPixels } = await findCamera();
      [canvas.width, canvas.height] = [widthPixels, heightPixels];
      for (;;) {
        const deviceSeconds = await nextPicture(video);
        const jpeg = encode(video, canvas);
        await cameras.pushJpeg(
          { cameraId, jpeg, deviceSeconds, sender },
          { signal: AbortSignal.timeout(patienceMilliseconds) },
        );
        obstacle.value = "";
      }
    } catch (error) {
      const isOutdated = ConnectError.from(error).code === Code.Unauthenticated;
      obstacle.value = isOutdated ? "This code is no longer valid. Scan the studio's new one." : reasonOf(error);
      await new Promise((resolve) => setTimeout(resolve, retryMilliseconds));
    }
  }
}
