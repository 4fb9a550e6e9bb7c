import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ImuStatus } from "../../generated/viplive/v1/status_pb";
import { attempt, control } from "../api";
import { isConnected, setup, status, subjectId } from "../state/live";
import { imuTrouble, placeOf } from "../words";
import { BodyPicture } from "./BodyPicture";
import { Dialog, Icon, Trouble } from "./parts";

const countdownSeconds = 5;
const patienceSeconds = 12;

type Phase = { name: "ready" } | { name: "counting"; seconds: number } | { name: "holding"; countBefore: number; sinceSeconds: number };

const armWords = (pose?: string) =>
  pose === "n-pose" ? "Let your arms hang, palms to the thighs." : "Hold your arms straight out, palms down.";

/** What to fix, with each cause said once however many sensors have it. */
function findings(worn: ImuStatus[], isDone: boolean): string[] {
  const places = new Map<string, string[]>();
  for (const imu of worn) {
    const cause = imuTrouble(imu) || (isDone && !imu.calibration ? "It missed the pose. Calibrate again." : "");
    if (cause) places.set(cause, [...(places.get(cause) ?? []), placeOf(imu)]);
  }
  return [...places].map(([cause, names]) => `${names.join(", ")}: ${cause}`);
}

export function CalibrateDialog({ onClose }: { onClose: () => void }) {
  const [phase, failure] = [useSignal<Phase>({ name: "ready" }), useSignal("")];
  const { imus = [], subjects = [], timeSeconds = 0 } = status.value ?? {};
  const [now, id, pose] = [phase.value, subjectId.value, setup.value?.calibrationPose];
  const subject = subjects.find((entry) => entry.subjectId === id);
  const worn = imus.filter((imu) => imu.subjectId === id);
  const isDone = now.name === "holding" && (subject?.calibrationCount ?? 0) > now.countBefore;
  const isOverdue = now.name === "holding" && !isDone && timeSeconds - now.sinceSeconds > patienceSeconds;
  const problems = findings(worn, isDone);

  async function request() {
    await attempt(async () => {
      const [asked] = (await control.calibrate({ subjectIds: [id] })).subjects;
      phase.value = { name: "holding", countBefore: asked?.calibrationCount ?? 0, sinceSeconds: status.peek()?.timeSeconds ?? 0 };
    }, failure);
    if (failure.value) phase.value = { name: "ready" };
  }

  useEffect(() => {
    if (now.name !== "counting") return;
    const timer = setTimeout(() => (now.seconds > 1 ? (phase.value = { ...now, seconds: now.seconds - 1 }) : void request()), 1000);
    return () => clearTimeout(timer);
  }, [now]);

  const start = () => (phase.value = { name: "counting", seconds: countdownSeconds });
  return (
    <Dialog title={`Calibrate ${id}`} onClose={onClose}>
      <div class="split">
        <BodyPicture
          pose={pose ?? ""}
          description={`The calibration pose. ${armWords(pose)}`}
          marks={new Map(worn.map((imu) => [imu.segment, imuTrouble(imu) ? "bad" : "good"]))}
        />
        <div class="stack" role="status">
          {now.name === "ready" && (
            <>
              <p class="lead">Stand like this, and hold still for two seconds.</p>
              <ol class="advice">
                <li>Stand upright, with feet a hip's width apart and pointing ahead.</li>
                <li>{armWords(pose)}</li>
                <li>Look straight ahead.</li>
              </ol>
              <p class="muted">You have {countdownSeconds} seconds to get there.</p>
            </>
          )}
          {now.name === "counting" && (
            <>
              <p class="lead">Get into the pose</p>
              <p class="countdown">{now.seconds}</p>
            </>
          )}
          {now.name === "holding" && !isDone && (
            <>
              <p class="verdict">{isOverdue ? "Not calibrated yet" : "Hold still"}</p>
              <progress class="wide" aria-label="Held" value={subject?.calibrationProgress} />
              <p>{subject?.message}</p>
              {isOverdue && <p class="muted">It calibrates as soon as that is put right.</p>}
            </>
          )}
          {isDone &&
            (problems.length === 0 ? (
              <>
                <p class="verdict good">
                  <Icon name="check" />
                  Calibrated
                </p>
                <p>All {worn.length} sensors took part. Move about for a few seconds, and the fit improves by itself.</p>
              </>
            ) : (
              <p class="verdict warn">Calibrated, with something to fix</p>
            ))}
          {problems.map((problem) => (
            <Trouble key={problem} text={problem} />
          ))}
          <Trouble text={failure.value} />
        </div>
      </div>
      <footer>
        {now.name === "ready" && (
          <button class="primary" autofocus disabled={!isConnected.value} onClick={start}>
            Start countdown
          </button>
        )}
        {now.name === "counting" && <button onClick={() => (phase.value = { name: "ready" })}>Cancel</button>}
        {isOverdue && <button onClick={start}>Count down again</button>}
        {isDone && (
          <>
            <button onClick={start}>Again</button>
            <button class="primary" onClick={onClose}>
              Done
            </button>
          </>
        )}
      </footer>
    </Dialog>
  );
}
