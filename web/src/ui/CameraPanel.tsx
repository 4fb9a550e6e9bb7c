import { useComputed, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { CameraStatus } from "../../generated/viplive/v1/status_pb";
import { keepDrawn } from "../pace";
import { cameraViews, status } from "../state/live";
import { isStreaming, sourceTrouble } from "../words";
import { drawView } from "./cameraDrawing";
import { Dialog, Trouble } from "./parts";

function Picture({ cameraId }: { cameraId: string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const view = useComputed(() => cameraViews.value.get(cameraId));
  useEffect(() => {
    const element = canvas.current;
    return element
      ? keepDrawn(
          element,
          () => view.value,
          () => void (view.value && drawView(element, view.value)),
          0,
        )
      : undefined;
  }, []);
  return <canvas ref={canvas} class="picture" width={320} height={180} role="img" aria-label={`What ${cameraId} sees`} />;
}

function Camera({ camera: { cameraId, source, calibration, handheld } }: { camera: CameraStatus }) {
  const isEnlarged = useSignal(false);
  return (
    <div class="card">
      <h3>
        <bdi class="name">{cameraId}</bdi>
        <small>
          {handheld && "hand-held · "}
          {isStreaming(source) && `${source?.rateHz.toFixed(0)} fps`}
        </small>
      </h3>
      <button class="frame" title="Enlarge" onClick={() => (isEnlarged.value = true)}>
        <Picture cameraId={cameraId} />
      </button>
      <p class="muted">
        {calibration
          ? `Delay ${(1000 * calibration.delaySeconds).toFixed(0)} ms · skeleton within ${calibration.reprojectionPixels.toFixed(0)} px`
          : "Not located yet. Calibrate, then move about in its view."}
      </p>
      <Trouble text={sourceTrouble(source)} />
      {isEnlarged.value && (
        <Dialog title={cameraId} onClose={() => (isEnlarged.value = false)}>
          <Picture cameraId={cameraId} />
          <p class="muted">Detections have their subject's colour, or grey for anybody else. The solved skeleton is white.</p>
        </Dialog>
      )}
    </div>
  );
}

export function CameraPanel() {
  const cameras = status.value?.cameras;
  return (
    <section class="panel" aria-label="Cameras">
      <h2>Cameras</h2>
      {cameras?.length === 0 && <p class="empty">No camera in this session. Any webcam or phone would keep the sensors from drifting.</p>}
      {cameras?.map((camera) => (
        <Camera key={camera.cameraId} camera={camera} />
      ))}
    </section>
  );
}
