import type { ComponentChildren } from "preact";
import { attempt, rigs, studio } from "../api";
import { beginNewRig } from "../setup/draft";
import { showDialog } from "../state/dialogs";
import { connection, isTracking, setup, status } from "../state/live";
import { chosenRig, hasRigs, rigList, withRigs } from "../state/rigs";
import { isStreaming } from "../words";

export const Notice = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <div class="notice">
    <h2>{title}</h2>
    {children}
  </div>
);

function Idle() {
  const trouble = rigList.value?.message;
  if (hasRigs.value && !chosenRig.value)
    return (
      <Notice title="Welcome to VipLive">
        <p>Set up your sensors to track live. Or drop a folder of recorded sensor files here, to refine it.</p>
        <button class="primary" onClick={beginNewRig}>
          Set up sensors
        </button>
      </Notice>
    );
  if (!trouble)
    return (
      <Notice title="Starting">
        <p>Tracking begins in a moment.</p>
      </Notice>
    );
  return (
    <Notice title="This rig is not being tracked">
      <p class="path">{trouble}</p>
      <button class="primary" onClick={() => void attempt(() => withRigs(rigs.useRig({ name: chosenRig.value })))}>
        Try again
      </button>
    </Notice>
  );
}

/** What stands between the user and a moving figure, and the next thing to do about it. */
export function Guidance() {
  switch (connection.value) {
    case "connecting":
      return (
        <Notice title="Connecting">
          <p>Looking for VipLive at {location.host}.</p>
        </Notice>
      );
    case "disconnected":
      return (
        <Notice title="VipLive is not answering">
          <p>It may have stopped. The studio reconnects by itself as soon as it is back.</p>
        </Notice>
      );
    case "idle":
      return <Idle />;
    case "refused":
      return (
        <Notice title="The token has changed">
          <p>Open the address that viplive printed when it started.</p>
          <a class="button primary" href="/">
            Enter the token
          </a>
        </Notice>
      );
  }

  if (setup.value?.needsRestart) {
    const restart = (
      <button class="primary" onClick={() => void attempt(() => studio.restart({}))}>
        Restart tracking
      </button>
    );
    return (
      <Notice title="Sensors have new places">
        <p>They are saved, and tracking uses them after a restart.</p>
        {restart}
      </Notice>
    );
  }

  if (isTracking.value) return null;
  const worn = status.value?.imus.filter((imu) => imu.subjectId) ?? [];
  if (worn.length === 0)
    return (
      <Notice title="Nobody in view">
        <p>Step in front of the cameras.</p>
      </Notice>
    );
  if (!worn.some((imu) => isStreaming(imu.source)))
    return (
      <Notice title="Waiting for sensors">
        <p>Switch them on. The list of sensors says what each is waiting for.</p>
      </Notice>
    );
  return (
    <Notice title="Ready to calibrate">
      <p>
        {hasRigs.value ? "Strap the sensors on" : "Give each sensor its place and strap it on"}. Then hold the
        calibration pose.
      </p>
      <div class="actions">
        {!hasRigs.value && <button onClick={() => showDialog("assign")}>Assign sensors</button>}
        <button class="primary" onClick={() => showDialog("calibrate")}>
          Calibrate
        </button>
      </div>
    </Notice>
  );
}
