import { useSignal, useSignalEffect } from "@preact/signals";
import { attempt, studio } from "../api";
import { segmentBones } from "../skeleton";
import { setup, status, subjectId } from "../state/live";
import { isStreaming, label, shortAddress } from "../words";
import { BodyPicture } from "./BodyPicture";
import { Dialog, Trouble } from "./parts";

/** Asks for one place after another, and gives each to the sensor that is shaken. */
export function AssignDialog({ onClose }: { onClose: () => void }) {
  const [wantedSegment, failure, note] = [useSignal<string>(), useSignal(""), useSignal("")];
  const [assignedIds, isSaving] = [useSignal<string[]>([]), useSignal(false)];
  const { places = [], sessionFile = "", needsRestart = false } = setup.value ?? {};
  const addresses = places.map(({ address }) => address);
  const imus = status.value?.imus ?? [];
  const sensorOn = (segment: string) =>
    setup.peek()?.places.find((place) => place.subjectId === subjectId.peek() && place.segment === segment);
  const used = () => [...segmentBones.keys()].filter(sensorOn);
  const wanted = () => wantedSegment.value ?? used()[0] ?? "";

  async function assign(imuId: string, segment: string) {
    isSaving.value = true;
    await attempt(async () => {
      setup.value = await studio.assignSensor({ imuId, subjectId: subjectId.peek(), segment });
      assignedIds.value = [...assignedIds.value, imuId];
      note.value = `${label(segment)} is saved in ${sessionFile}.`;
      wantedSegment.value = used().find((next) => !assignedIds.value.includes(sensorOn(next)?.imuId ?? "")) ?? "";
    }, failure);
    isSaving.value = false;
  }

  // A sensor that has just been given its place is still swinging, and must not take the next one too.
  useSignalEffect(() => {
    const shaken = status.value?.imus.find(
      (imu) => imu.shaken && imu.subjectId && !assignedIds.peek().includes(imu.imuId),
    );
    if (shaken && wanted() && setup.peek()?.sessionFile && !isSaving.peek() && !failure.peek())
      void assign(shaken.imuId, wanted());
  });

  function askFor(segment: string) {
    assignedIds.value = assignedIds.value.filter((id) => id !== sensorOn(segment)?.imuId);
    failure.value = "";
    wantedSegment.value = segment;
  }

  const markOf = (segment: string) =>
    segment === wanted() && sessionFile
      ? "wanted"
      : assignedIds.value.includes(sensorOn(segment)?.imuId ?? "")
        ? "placed"
        : "open";
  const shown = [...segmentBones.keys()].filter((segment) => sensorOn(segment) || segment === wanted());
  return (
    <Dialog
      title={(status.value?.subjects.length ?? 0) > 1 ? `Assign sensors: ${subjectId.value}` : "Assign sensors"}
      onClose={onClose}
    >
      <div class="split">
        <BodyPicture
          pose="t-pose"
          description="Where the sensors go"
          marks={new Map(shown.map((segment) => [segment, markOf(segment)]))}
        />
        <div class="stack">
          <p class="lead" role="status">
            {!sessionFile ? (
              "These sensors are simulated or recorded, so their places are fixed."
            ) : wanted() ? (
              <>
                Shake the sensor for the <b>{label(wanted()).toLowerCase()}</b>, then strap it on.
              </>
            ) : (
              "Every sensor has its place."
            )}
          </p>
          <p class="muted">
            {sessionFile
              ? note.value || "Or choose it from the list."
              : "With your own, shaking a sensor here assigns it."}
          </p>
          <ul class="places">
            {shown.map((segment) => {
              const imu = imus.find(({ imuId }) => imuId === sensorOn(segment)?.imuId);
              return (
                <li key={segment} class={markOf(segment)}>
                  <button class="quiet" disabled={!sessionFile} onClick={() => askFor(segment)}>
                    {label(segment)}
                  </button>
                  <select
                    aria-label={`Sensor on the ${label(segment).toLowerCase()}`}
                    disabled={!sessionFile}
                    value={imu?.imuId ?? ""}
                    onChange={(event) => void assign(event.currentTarget.value, segment)}
                  >
                    {!imu && <option value="">None yet</option>}
                    {places.map((place) => (
                      <option key={place.imuId} value={place.imuId}>
                        {shortAddress(place.address, addresses) || place.imuId}
                      </option>
                    ))}
                  </select>
                  {isStreaming(imu?.source) ? (
                    <progress aria-label="Movement" value={imu?.movement} />
                  ) : (
                    <span class="badge bad">No data</span>
                  )}
                </li>
              );
            })}
          </ul>
          <Trouble text={failure.value} />
        </div>
      </div>
      {sessionFile && (
        <footer>
          <select
            aria-label="Move a sensor to another segment"
            value=""
            onChange={(event) => askFor(event.currentTarget.value)}
          >
            <option value="">Another segment…</option>
            {[...segmentBones.keys()]
              .filter((segment) => !shown.includes(segment))
              .map((segment) => (
                <option key={segment} value={segment}>
                  {label(segment)}
                </option>
              ))}
          </select>
          <p class="muted">{needsRestart && "Tracking uses the new places after a restart."}</p>
          {needsRestart ? (
            <button class="primary" onClick={() => void attempt(() => studio.restart({}).then(onClose), failure)}>
              Restart tracking
            </button>
          ) : (
            <button onClick={onClose}>Done</button>
          )}
        </footer>
      )}
    </Dialog>
  );
}
