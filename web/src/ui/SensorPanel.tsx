import { TrackingState } from "../../generated/viplive/v1/pose_pb";
import { type ImuStatus, type SubjectStatus, Verdict } from "../../generated/viplive/v1/status_pb";
import { chooseSubject, status, subjectId } from "../state/live";
import { degrees, imuTrouble, isStreaming, percent, placeOf } from "../words";
import { SubjectName, Trouble } from "./parts";

const stateWords: Record<TrackingState, [text: string, tone: string]> = {
  [TrackingState.UNSPECIFIED]: ["Waiting", "warn"],
  [TrackingState.CALIBRATING]: ["Needs the pose", "warn"],
  [TrackingState.TRACKING]: ["Tracking", "good"],
  [TrackingState.DEGRADED]: ["Sensors missing", "warn"],
  [TrackingState.LOST]: ["Lost", "bad"],
};

const hasBattery = (imu: ImuStatus) => imu.source?.batteryFraction !== undefined;

function SensorRows({ imu, showsBattery }: { imu: ImuStatus; showsBattery: boolean }) {
  const { source, calibration } = imu;
  const [trouble, isOn] = [imuTrouble(imu), isStreaming(source)];
  return (
    <tbody class={imu.shaken ? "shaken" : ""}>
      <tr>
        <th scope="row" title={imu.imuId}>
          <span class={`dot ${!isOn ? "bad" : trouble ? "warn" : "good"}`} />
          {placeOf(imu)}
        </th>
        <td>{isOn ? source?.rateHz.toFixed(0) : "–"}</td>
        <td>{isOn ? percent(source?.lossFraction ?? 0) : "–"}</td>
        {showsBattery && <td>{hasBattery(imu) ? percent(source?.batteryFraction ?? 0) : "–"}</td>}
        <td>{calibration ? `${degrees(calibration.headingCorrectionRadians)}°` : "–"}</td>
        <td>{calibration ? `${degrees(calibration.orientationFitRadians)}°` : "–"}</td>
      </tr>
      {trouble && (
        <tr>
          <td colSpan={6}>
            <Trouble text={trouble} />
          </td>
        </tr>
      )}
    </tbody>
  );
}

const SensorTable = ({ imus }: { imus: ImuStatus[] }) => (
  <table class="sensors">
    <thead>
      <tr>
        <th>Sensor</th>
        <th title="Samples a second">Hz</th>
        <th title="The share of samples that never came">Loss</th>
        {imus.some(hasBattery) && <th title="Battery">Batt.</th>}
        <th title="How far its heading has been corrected since the calibration pose">Heading</th>
        <th title="The usual angle between its readings and the solved bone. A few degrees is good.">Fit</th>
      </tr>
    </thead>
    {imus.map((imu) => (
      <SensorRows key={imu.imuId} imu={imu} showsBattery={imus.some(hasBattery)} />
    ))}
  </table>
);

// A body that cannot be trusted takes the badge from a state that sounds well.
const verdictWords: Partial<Record<Verdict, [string, string]>> = {
  [Verdict.DOUBTFUL]: ["Doubtful", "warn"],
  [Verdict.BAD]: ["Not to be trusted", "bad"],
};

function Subject({ subject }: { subject: SubjectStatus }) {
  const { imus = [], cameras = [], subjects = [] } = status.value ?? {};
  const id = subject.subjectId;
  const [worn, [text, tone]] = [imus.filter((imu) => imu.subjectId === id), verdictWords[subject.verdict] ?? stateWords[subject.state]];
  const view = subject.inView ? "In view of a camera, which corrects drift." : "Out of view, so heading and place may drift.";
  return (
    <div class="card">
      <h3>
        {subjects.length > 1 ? (
          <button aria-pressed={subjectId.value === id} title="Follow and plot" onClick={() => chooseSubject(id)}>
            <SubjectName id={id} />
          </button>
        ) : (
          <SubjectName id={id} />
        )}
        <span class={`badge ${tone}`}>{text}</span>
      </h3>
      <p class="muted">{subject.message || (cameras.length > 0 && view)}</p>
      {worn.length > 0 ? <SensorTable imus={worn} /> : <p class="muted">Tracked by cameras alone.</p>}
    </div>
  );
}

export function SensorPanel() {
  const { imus = [], subjects = [] } = status.value ?? {};
  const onCameras = imus.filter((imu) => imu.cameraId);
  return (
    <section class="left panel" aria-label="Sensors">
      <h2>
        Sensors{" "}
        {imus.length > 0 && (
          <small>
            {imus.filter((imu) => isStreaming(imu.source)).length} of {imus.length} sending
          </small>
        )}
      </h2>
      {subjects.length === 0 && <p class="empty">Sensors appear here once the studio is connected.</p>}
      {subjects.map((subject) => (
        <Subject key={subject.subjectId} subject={subject} />
      ))}
      {onCameras.length > 0 && (
        <div class="card">
          <SensorTable imus={onCameras} />
        </div>
      )}
      {imus.length > 0 && (
        <p class="legend">
          <b>Heading</b> is the correction since calibration. <b>Fit</b> is how far a sensor is from its bone; a few degrees is good.
        </p>
      )}
    </section>
  );
}
