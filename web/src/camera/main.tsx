import "../styles/base.css";
import "../styles/camera.css";
import { signal } from "@preact/signals";
import { render } from "preact";
import { isCrosswise, keepSending, obstacle } from "./sending";

const refusals: Record<string, string> = {
  NotAllowedError: "The camera is blocked. Allow it in this site's settings, and try again.",
  NotFoundError: "This device has no camera.",
  NotReadableError: "Another program is using the camera. Close it, and try again.",
};

const refusal = signal("");
const deviceIds = signal<string[]>([]);
const video = Object.assign(document.createElement("video"), { autoplay: true, muted: true, playsInline: true });
let track: MediaStreamTrack | undefined;

async function openCamera(deviceId?: string): Promise<void> {
  track?.stop();
  try {
    if (!isSecureContext) throw new Error("A browser gives its camera only over HTTPS. Use the studio's QR code.");
    const choice = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: "environment" };
    const stream = await navigator.mediaDevices.getUserMedia({
      video: { width: 1280, height: 720, frameRate: 30, ...choice },
    });
    video.srcObject = stream;
    [track] = stream.getVideoTracks();
    track?.addEventListener("ended", () => (refusal.value = "The camera has stopped."));
    refusal.value = "";
    const devices = await navigator.mediaDevices.enumerateDevices();
    deviceIds.value = devices.filter(({ kind }) => kind === "videoinput").map((device) => device.deviceId);
  } catch (error) {
    refusal.value = error instanceof Error ? (refusals[error.name] ?? error.message) : String(error);
  }
}

function openNext(): void {
  const ids = deviceIds.value;
  void openCamera(ids[(ids.indexOf(track?.getSettings().deviceId ?? "") + 1) % ids.length]);
}

/** A sleeping phone sends nothing. The browser lets go of the lock whenever the page is hidden. */
const stayAwake = () => void (document.hidden || navigator.wakeLock?.request("screen").catch(() => undefined));

function Page() {
  const trouble = refusal.value || obstacle.value;
  return (
    <div class="caption">
      <p role="status" class={trouble ? "warn" : "good"}>
        <span class="dot" />
        {trouble || "Sending to VipLive"}
      </p>
      <p class="muted">
        {isCrosswise.value
          ? "Turn it on its side, so that VipLive gets more detail."
          : "Stand it where it sees all of you, and keep this page in view."}
      </p>
      {refusal.value && <button onClick={() => void openCamera()}>Try again</button>}
      {deviceIds.value.length > 1 && <button onClick={openNext}>Switch camera</button>}
    </div>
  );
}

const captions = document.createElement("main");
document.body.append(video, captions);
render(<Page />, captions);
document.addEventListener("visibilitychange", stayAwake);
stayAwake();
void openCamera();
void keepSending(video);
