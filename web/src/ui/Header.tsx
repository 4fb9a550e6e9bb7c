import { signal, useSignal } from "@preact/signals";
import logo from "../logo.svg";
import { connection, isConnected, isTracking, recording, setup, status } from "../state/live";
import { closePlayback } from "../state/playback";
import { isRecording, startRecording, stopRecording } from "../state/recordings";
import { clock, isStreaming } from "../words";
import { Icon } from "./parts";

export const openDialog = signal<"assign" | "calibrate">();

const connectionWords = { connecting: "Connecting", connected: "Connected", disconnected: "Disconnected", refused: "Token needed" };

const Step = ({ number, isDone }: { number: number; isDone: boolean }) => (
  <span class={isDone ? "step done" : "step"} aria-hidden="true">
    {isDone ? <Icon name="check" /> : number}
  </span>
);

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
  const imus = status.value?.imus ?? [];
  const areSensorsReady = isConnected.value && imus.every((imu) => isStreaming(imu.source)) && !setup.value?.needsRestart;
  const cannotSetUp = !isConnected.value || !imus.some((imu) => imu.subjectId);
  function open(dialog: "assign" | "calibrate") {
    closePlayback();
    openDialog.value = dialog;
  }

  return (
    <header>
      <h1>
        <img src={logo} alt="" />
        VipLive <span>Studio</span>
      </h1>
      <nav aria-label="Steps">
        <button disabled={cannotSetUp} onClick={() => open("assign")}>
          <Step number={1} isDone={areSensorsReady} />
          Assign sensors
        </button>
        <button disabled={cannotSetUp} onClick={() => open("calibrate")}>
          <Step number={2} isDone={isTracking.value} />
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
