import { ghostColor } from "../stage/mannequin";
import { closePlayback, compared, isPlaying, type Playback, positionSeconds, speed } from "../state/playback";
import { clock } from "../words";
import { Icon, Swatch, Toggle } from "./parts";

function Scrubber({ durationSeconds }: { durationSeconds: number }) {
  const seconds = positionSeconds.value;
  const shown = `${clock(seconds)}.${Math.floor(10 * (seconds % 1))}`;
  function seek(event: { currentTarget: HTMLInputElement }) {
    positionSeconds.value = event.currentTarget.valueAsNumber;
    isPlaying.value = false;
  }

  return (
    <>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={shown}
        max={durationSeconds}
        step={0.02}
        value={seconds}
        onInput={seek}
      />
      <time>
        {shown} / {clock(durationSeconds)}
      </time>
    </>
  );
}

export const Transport = ({ played }: { played: Playback }) => (
  <div class="transport" role="group" aria-label="Playback">
    <button
      class="primary"
      aria-label={isPlaying.value ? "Pause" : "Play"}
      onClick={() => (isPlaying.value = !isPlaying.value)}
    >
      <Icon name={isPlaying.value ? "pause" : "play"} />
    </button>
    <Scrubber durationSeconds={played.durationSeconds} />
    <select
      aria-label="Speed"
      value={speed.value}
      onChange={(event) => (speed.value = Number(event.currentTarget.value))}
    >
      {[0.1, 0.25, 0.5, 1, 2].map((factor) => (
        <option key={factor} value={factor}>
          {factor}×
        </option>
      ))}
    </select>
    <button onClick={closePlayback}>Back to live</button>
  </div>
);

export const Comparison = ({ played }: { played: Playback }) =>
  played.refined.size === 0 ? (
    <span class="muted">As tracked live</span>
  ) : played.live.size === 0 ? null : (
    <>
      <Toggle isOn={compared.value === "refined"} onChange={() => (compared.value = "refined")}>
        Refined
      </Toggle>
      <Toggle isOn={compared.value === "live"} onChange={() => (compared.value = "live")}>
        Live
      </Toggle>
      <Toggle isOn={compared.value === "both"} onChange={() => (compared.value = "both")}>
        <Swatch color={ghostColor} />
        Live as ghost
      </Toggle>
    </>
  );
