import type { FoundSensor } from "../../../generated/viplive/v1/rig_pb";
import { closeSetup, isNew, keyOf, original } from "../../setup/draft";
import { found, searchFailure, sendingSensors, startSearch } from "../../setup/search";
import { batteryWords, count, driverName, isStreaming, shortAddress } from "../../words";
import { Icon, Trouble } from "../parts";

function Found({ sensor, addresses }: { sensor: FoundSensor; addresses: string[] }) {
  const { driver, address, name, source, movement, shaken } = sensor;
  return (
    <li class={shaken ? "card chosen" : "card"} title={address}>
      <h3>
        <span class={`dot ${isStreaming(source) ? "good" : "warn"}`} />
        <bdi class="name">{shortAddress(address, addresses)}</bdi>
      </h3>
      <p class="muted">
        <bdi>{[name || driverName(driver), batteryWords(source)].filter(Boolean).join(" · ")}</bdi>
      </p>
      {isStreaming(source) ? (
        <progress aria-label="Movement" value={movement} />
      ) : (
        <p class="muted">{source?.message}</p>
      )}
    </li>
  );
}

const Invitation = () => (
  <div class="invitation">
    <span class="emblem">
      <Icon name="signal" />
    </span>
    <h2>
      {isNew.value ? "Switch your sensors on" : `This rig has ${count(original.value?.imus.length ?? 0, "sensor")}`}
    </h2>
    <p>
      {isNew.value
        ? "VipLive finds SlimeVR, owoTrack, Xsens, Movella DOT, WitMotion and x-IMU3 sensors, over Wi-Fi, USB and Bluetooth. Close SlimeVR's server and other programs that use them."
        : "Look for sensors to add one, or to place them by shaking. Tracking pauses meanwhile."}
    </p>
    <button type="button" class="primary large" autofocus onClick={() => void startSearch()}>
      Find sensors
    </button>
    <Trouble text={searchFailure.value} />
    <p class="muted">If the firewall asks, allow VipLive on private networks.</p>
    {isNew.value && (
      <button type="button" class="quiet link" onClick={closeSetup}>
        I have recorded files instead
      </button>
    )}
  </div>
);

export function FindStep() {
  if (!found.value) return <Invitation />;
  const { sensors, messages } = found.value;
  const sending = sendingSensors.value.length;

  // With nothing found, the reasons are what the user needs. Otherwise they are about kinds that the user may not have.
  return (
    <div class="stack">
      <h2 aria-live="polite">{sending === 0 ? "Looking for sensors…" : `Found ${count(sending, "sensor")}`}</h2>
      <p class="intro">
        {sending === 0
          ? "They appear here within a few seconds. Wi-Fi trackers must be on this computer's network."
          : "Go on once all of yours are here. Move one, and its bar fills."}
      </p>
      <ul class="found">
        {sensors.map((sensor) => (
          <Found key={keyOf(sensor)} sensor={sensor} addresses={sensors.map(({ address }) => address)} />
        ))}
      </ul>
      {messages.length > 0 && (
        <details open={sending === 0}>
          <summary>Is one missing?</summary>
          {messages.map((message) => (
            <Trouble key={message} text={message} />
          ))}
        </details>
      )}
    </div>
  );
}
