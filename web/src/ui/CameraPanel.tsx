import { useComputed, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { type CameraStatus, SourceState } from "../../generated/viplive/v1/status_pb";
import { attempt } from "../api";
import { keepDrawn } from "../pace";
import { cameraViews, phoneUrls, setup, status } from "../state/live";
import { isStreaming } from "../words";
import { drawView } from "./cameraDrawing";
import { Dialog, Trouble } from "./parts";
import { cameraPage, PhoneDialog, setPhoneAccess } from "./PhoneDialog";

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
  return (
    <canvas ref={canvas} class="picture" width={320} height={180} role="img" aria-label={`What ${cameraId} sees`} />
  );
}

/** The dialog is the camera's, so that it goes once pictures come. */
function Connect({ cameraId }: { cameraId: string }) {
  const showsCode = useSignal(false);

  // A browser stops sending from a tab that is behind another.
  const openWindow = () => open(cameraPage("/camera", cameraId), "viplive-camera", "popup,width=480,height=360");
  return (
    <div class="actions">
      <button class="primary" onClick={() => (showsCode.value = true)}>
        Connect a phone
      </button>
      <button onClick={openWindow}>Use this device</button>
      {showsCode.value && <PhoneDialog cameraId={cameraId} onClose={() => (showsCode.value = false)} />}
    </div>
  );
}

function Camera({ camera: { cameraId, source, calibration, handheld } }: { camera: CameraStatus }) {
  const isEnlarged = useSignal(false);
  const isConnected = isStreaming(source) || source?.state === SourceState.SILENT;
  return (
    <div class="card">
      <h3>
        <bdi class="name">{cameraId}</bdi>
        <small>
          {handheld && "hand-held · "}
          {isStreaming(source) && `${source?.rateHz.toFixed(0)} fps`}
        </small>
      </h3>
      {isConnected && (
        <>
          <button class="frame" title="Enlarge" onClick={() => (isEnlarged.value = true)}>
            <Picture cameraId={cameraId} />
          </button>
          <p class="muted">
            {calibration
              ? `Delay ${(1000 * calibration.delaySeconds).toFixed(0)} ms · skeleton within ${calibration.reprojectionPixels.toFixed(0)} px`
              : "Not located yet. Calibrate, then move about in its view."}
          </p>
        </>
      )}
      {source?.state === SourceState.CONNECTING ? (
        <p class="muted">{source.message}</p>
      ) : (
        <Trouble text={source?.warning || !isStreaming(source) ? (source?.message ?? "") : ""} />
      )}
      {!isConnected && setup.value?.browserCameraIds.includes(cameraId) && <Connect cameraId={cameraId} />}
      {isEnlarged.value && (
        <Dialog title={cameraId} onClose={() => (isEnlarged.value = false)}>
          <Picture cameraId={cameraId} />
          <p class="muted">
            Detections have their subject's colour, or grey for anybody else. The solved skeleton is white.
          </p>
        </Dialog>
      )}
    </div>
  );
}

export function CameraPanel() {
  const cameras = status.value?.cameras;
  if (!cameras) return null;
  return (
    <section class="panel" aria-label="Cameras">
      <h2>Cameras</h2>
      {cameras.length === 0 && (
        <p class="empty">No camera. Any webcam or phone would keep the sensors from drifting.</p>
      )}
      {cameras.map((camera) => (
        <Camera key={camera.cameraId} camera={camera} />
      ))}
      {phoneUrls.value.length > 0 && (
        <p class="tools muted">
          Phones with the code can send pictures.
          <button onClick={() => void attempt(() => setPhoneAccess(false))}>Close port</button>
        </p>
      )}
    </section>
  );
}
