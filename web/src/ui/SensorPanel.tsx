import { type ImuStatus, type SubjectStatus, type TrackerStatus, Verdict } from "../../generated/viplive/v1/status_pb";
import { showDialog } from "../state/dialogs";
import { chooseSubject, isConnected, setup, status, subjectId } from "../state/live";
import { standingOf } from "../state/trust";
import {
  degrees,
  imuTrouble,
  isBatteryLow,
  isStreaming,
  percent,
  placeOf,
  sourceTrouble,
  trackerName,
  troublesOnce,
} from "../words";
import { Icon, SubjectName, Trouble } from "./parts";

/** An IMU, a headset or a controller. */
interface Row {
  id: string;
  name: string;
  source: ImuStatus["source"];
  trouble: string;
  heading?: string;
  fit?: string;
  isShaken?: boolean;
}

const imuRow = (imu: ImuStatus): Row => ({
  id: imu.imuId,
  name: placeOf(imu),
  source: imu.source,
  trouble: imuTrouble(imu),
  heading: imu.calibration && `${degrees(imu.calibration.headingCorrectionRadians)}°`,
  fit: imu.calibration && `${degrees(imu.calibration.orientationFitRadians)}°`,
  isShaken: imu.shaken,
});

const trackerRow = ({ trackerId, segment, source, positionFitMeters }: TrackerStatus): Row => ({
  id: trackerId,
  name: trackerName(segment),
  source,
  trouble: sourceTrouble(source),
  fit: positionFitMeters === undefined ? undefined : `${Math.round(100 * positionFitMeters)} cm`,
});

function SensorRow({
  row: { id, name, source, trouble, heading, fit, isShaken },
  showsBattery,
}: {
  row: Row;
  showsBattery: boolean;
}) {
  const isOn = isStreaming(source);
  const battery = source?.batteryFraction;
  return (
    <tr class={isShaken ? "shaken" : ""}>
      <th scope="row" title={id}>
        <span class={`dot ${!isOn ? "bad" : trouble ? "warn" : "good"}`} />
        {name}
      </th>
      <td>{isOn ? source?.rateHz.toFixed(0) : "–"}</td>
      <td>{isOn ? percent(source?.lossFraction ?? 0) : "–"}</td>
      {showsBattery && (
        <td class={isBatteryLow(source) ? "warn" : ""}>{battery === undefined ? "–" : percent(battery)}</td>
      )}
      <td>{heading ?? "–"}</td>
      <td>{fit ?? "–"}</td>
    </tr>
  );
}

function SensorTable({ rows }: { rows: Row[] }) {
  const showsBattery = rows.some(({ source }) => source?.batteryFraction !== undefined);
  const drained = rows.filter(({ source }) => isBatteryLow(source)).map(({ name }) => name);
  return (
    <>
      <table class="sensors">
        <thead>
          <tr>
            <th>Sensor</th>
            <th title="Samples a second">Hz</th>
            <th title="The share of samples that never came">Loss</th>
            {showsBattery && <th title="Battery">Batt.</th>}
            <th title="How far its heading has been corrected since the calibration pose">Drift</th>
            <th title="How far its readings usually are from the solved bone. A few degrees is good.">Fit</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <SensorRow key={row.name} row={row} showsBattery={showsBattery} />
          ))}
        </tbody>
      </table>
      {troublesOnce(rows, setup.value?.places).map((trouble) => (
        <Trouble key={trouble} text={trouble} />
      ))}
      {drained.length > 0 && <p class="muted">Charge soon: {drained.join(", ").toLowerCase()}.</p>}
    </>
  );
}

function Subject({ subject }: { subject: SubjectStatus }) {
  const { imus = [], trackers = [], cameras = [], subjects = [] } = status.value ?? {};
  const { subjectId: id, message, findings, verdict, inView, calibrationCount } = subject;
  const isOwn = (sensor: { subjectId: string }) => sensor.subjectId === id;
  const rows = [...imus.filter(isOwn).map(imuRow), ...trackers.filter(isOwn).map(trackerRow)];
  const { text, tone, advice } = standingOf(subject);
  const view = inView ? "In view of a camera, which corrects drift." : "Out of view, so heading and place may drift.";

  // With a good verdict, the findings are mistakes that have been put right, and need no attention.
  const notes = verdict === Verdict.GOOD ? findings : [];
  const own = findings.reduce((text, finding) => text.replace(finding, ""), message).trim();
  const remarks = [own, ...findings, advice, cameras.length > 0 && calibrationCount > 0 ? view : ""];
  function resetHeading() {
    chooseSubject(id);
    showDialog("heading");
  }

  return (
    <div class="card">
      <h3>
        {subjects.length > 1 ? (
          <button aria-pressed={subjectId.value === id} title="Follow and plot" onClick={() => chooseSubject(id)}>
            <SubjectName id={id} />
          </button>
        ) : (
          <bdi class="name">{id}</bdi>
        )}
        <span class={`badge ${tone}`}>
          {tone === "good" && <Icon name="check" />}
          {text}
        </span>
      </h3>
      {remarks
        .filter((remark) => remark && !notes.includes(remark))
        .map((remark) => (
          <p key={remark} class="muted">
            {remark}
          </p>
        ))}
      {rows.length > 0 ? <SensorTable rows={rows} /> : <p class="muted">Tracked by cameras alone.</p>}
      {notes.length > 0 && (
        <details>
          <summary>What was put right</summary>
          {notes.map((note) => (
            <p key={note} class="muted">
              {note}
            </p>
          ))}
        </details>
      )}
      {rows.length > 0 && (
        <button
          disabled={calibrationCount === 0 || !isConnected.value}
          title="For limbs that have drifted sideways"
          onClick={resetHeading}
        >
          Reset heading
        </button>
      )}
    </div>
  );
}

export function SensorPanel() {
  const { imus = [], trackers = [], subjects = [] } = status.value ?? {};
  const sensors = [...imus, ...trackers];
  const onCameras = imus.filter((imu) => imu.cameraId);
  return (
    <section class="panel" aria-label="Sensors">
      <h2>
        Sensors{" "}
        {sensors.length > 0 && (
          <small>
            {sensors.filter(({ source }) => isStreaming(source)).length} of {sensors.length} sending
          </small>
        )}
      </h2>
      {subjects.length === 0 && <p class="empty">Sensors appear here while a rig is being tracked.</p>}
      {subjects.map((subject) => (
        <Subject key={subject.subjectId} subject={subject} />
      ))}
      {onCameras.length > 0 && (
        <div class="card">
          <SensorTable rows={onCameras.map(imuRow)} />
        </div>
      )}
      {imus.length > 0 && (
        <p class="legend">
          <b>Drift</b> is how far a heading has been corrected. <b>Fit</b> is how far a sensor is from its bone; a few
          degrees is good.
        </p>
      )}
    </section>
  );
}
