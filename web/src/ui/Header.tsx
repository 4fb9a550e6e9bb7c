import { useSignal } from "@preact/signals";
import logo from "../logo.svg";
import { beginEditing } from "../setup/draft";
import { showDialog } from "../state/dialogs";
import { connection, isAnswering, isConnected, recording, status } from "../state/live";
import { closePlayback } from "../state/playback";
import { isRecording, startRecording, stopRecording } from "../state/recordings";
import { chosenRig, hasRigs } from "../state/rigs";
import { clock } from "../words";
import { Icon } from "./parts";

const connectionWords = {
  connecting: "Connecting",
  connected: "Connected",
  idle: "Not tracking",
  disconnected: "Disconnected",
  refused: "Token needed",
};

function RecordControl() {
  const [name, isBusy] = [useSignal(""), useSignal(false)];
  async function toggle(event: Event) {
    event.preventDefault();
    if (isBusy.value) return;
    isBusy.value = true;
    closePlayback();
    await (isRecording.value ? stopRecording() : startRecording(name.value.trim()));
    if (isRecording.value) name.value = "";
    isBusy.value = false;
  }

  return (
    <form class="record" onSubmit={(event) => void toggle(event)}>
      <input
        aria-label="Name of the recording"
        placeholder="Name (optional)"
        maxLength={64}
        disabled={isRecording.value || !isConnected.value}
        value={isRecording.value ? recording.value?.name : name.value}
        onInput={(event) => (name.value = event.currentTarget.value)}
      />
      <button class={isRecording.value ? "recording" : ""} disabled={!isConnected.value}>
        <span class="lamp" />
        {isRecording.value ? (
          <>
            Stop <time>{clock(recording.value?.durationSeconds ?? 0)}</time>
          </>
        ) : (
          "Record"
        )}
      </button>
    </form>
  );
}

export function Header() {
  const cannotSetUp = !status.value?.imus.some((imu) => imu.subjectId);
  return (
    <header>
      <h1>
        <img src={logo} alt="" />
        VipLive <span>Studio</span>
      </h1>
      <nav aria-label="Actions">
        {hasRigs.value ? (
          <>
            <button class="rig" title="Rigs" disabled={!isAnswering.value} onClick={() => showDialog("rigs")}>
              <bdi class="name">{chosenRig.value || "No rig"}</bdi>
              <Icon name="more" />
            </button>
            <button
              disabled={!isAnswering.value || !chosenRig.value}
              onClick={() => void beginEditing(chosenRig.value)}
            >
              Edit rig
            </button>
          </>
        ) : (
          <button disabled={cannotSetUp} onClick={() => showDialog("assign")}>
            Assign sensors
          </button>
        )}
        <button disabled={cannotSetUp} onClick={() => showDialog("calibrate")}>
          Calibrate
        </button>
        <RecordControl />
      </nav>
      <p class={`connection ${connection.value}`} role="status">
        {connectionWords[connection.value]}
      </p>
    </header>
  );
}
