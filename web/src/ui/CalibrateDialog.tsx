import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { SubjectStatus } from "../../generated/viplive/v1/status_pb";
import { attempt, control } from "../api";
import { isConnected, setup, status, subjectId } from "../state/live";
import { checkedShare, standingOf } from "../state/trust";
import { imuTrouble, isStreaming, placeOf, troublesOnce } from "../words";
import { BodyPicture } from "./BodyPicture";
import { Dialog, Icon, Trouble } from "./parts";

const countdownSeconds = 5;
const patienceSeconds = 12;

type Phase =
  | { name: "ready" }
  | { name: "counting"; seconds: number }
  | { name: "holding"; countBefore: number; sinceSeconds: number };

const armWords = (pose?: string) =>
  pose === "n-pose" ? "Let your arms hang, palms to the thighs." : "Hold your arms straight out, palms down.";

/** Any still pose is taken for the right one. Only motion shows whether it was, and whether the sensors are in place. */
function Outcome({ subject }: { subject: SubjectStatus }) {
  const share = checkedShare(subject.subjectId);
  const { text, tone } = standingOf(subject);
  if (share < 1)
    return (
      <>
        <p class="verdict">Now walk about</p>
        <progress class="wide" aria-label="Checked" value={share} />
        <p>The pose is taken. Take a few steps and swing your arms, so that VipLive can check it.</p>
      </>
    );
  return (
    <>
      <p class={`verdict ${tone}`}>
        {tone === "good" && <Icon name="check" />}
        {text}
      </p>
      <p>
        {tone === "good"
          ? "The fit goes on improving as you move."
          : "Keep moving, and it looks again. Or calibrate again."}
      </p>
      {tone !== "good" &&
        subject.findings.map((finding) => (
          <p key={finding} class="muted">
            {finding}
          </p>
        ))}
    </>
  );
}

/** A heading reset needs the same pose, but only for an instant, and keeps what is known of the mountings. */
export function CalibrateDialog({ isReset, onClose }: { isReset: boolean; onClose: () => void }) {
  const [phase, failure] = [useSignal<Phase>({ name: "ready" }), useSignal("")];
  const { imus = [], subjects = [], timeSeconds = 0 } = status.value ?? {};
  const [now, id, pose] = [phase.value, subjectId.value, setup.value?.calibrationPose];
  const subject = subjects.find((entry) => entry.subjectId === id);
  const worn = imus.filter((imu) => imu.subjectId === id);
  const sending = worn.filter((imu) => isStreaming(imu.source)).length;
  const isDone = now.name === "holding" && (subject?.calibrationCount ?? 0) > now.countBefore;
  const isOverdue = now.name === "holding" && !isDone && timeSeconds - now.sinceSeconds > patienceSeconds;
  const troubles = worn.map((imu) => ({
    name: placeOf(imu),
    trouble: imuTrouble(imu) || (isDone && !imu.calibration ? "It missed the pose. Calibrate again." : ""),
  }));

  async function request() {
    await attempt(async () => {
      if (isReset) return control.resetHeading({ subjectIds: [id] }).then(onClose);
      const [asked] = (await control.calibrate({ subjectIds: [id] })).subjects;
      phase.value = {
        name: "holding",
        countBefore: asked?.calibrationCount ?? 0,
        sinceSeconds: status.peek()?.timeSeconds ?? 0,
      };
    }, failure);
    if (failure.value) phase.value = { name: "ready" };
  }

  useEffect(() => {
    if (now.name !== "counting") return;
    const timer = setTimeout(
      () => (now.seconds > 1 ? (phase.value = { ...now, seconds: now.seconds - 1 }) : void request()),
      1000,
    );
    return () => clearTimeout(timer);
  }, [now]);

  const start = () => (phase.value = { name: "counting", seconds: countdownSeconds });
  const title = isReset ? "Reset heading" : "Calibrate";
  return (
    <Dialog title={subjects.length > 1 ? `${title}: ${id}` : title} onClose={onClose}>
      <div class="split">
        <BodyPicture
          pose={pose ?? ""}
          description={`The calibration pose. ${armWords(pose)}`}
          marks={new Map(worn.map((imu) => [imu.segment, imuTrouble(imu) ? "warn" : "placed"]))}
        />
        <div class="stack" role="status">
          {now.name === "ready" && (
            <>
              <p class="lead">
                {isReset
                  ? "Stand like this when the countdown ends."
                  : "Stand like this, and hold still for two seconds."}
              </p>
              <ol class="advice">
                <li>Stand upright, with feet a hip's width apart and pointing ahead.</li>
                <li>{armWords(pose)}</li>
                <li>Look straight ahead.</li>
              </ol>
              <p class="muted">
                {sending > 0 ? `You have ${countdownSeconds} seconds to get there.` : "Waiting for the sensors…"}
              </p>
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
          {isDone && subject && <Outcome subject={subject} />}
          {troublesOnce(troubles, setup.value?.places).map((trouble) => (
            <Trouble key={trouble} text={trouble} />
          ))}
          <Trouble text={failure.value} />
        </div>
      </div>
      <footer>
        {now.name === "ready" && (
          <button class="primary" autofocus disabled={!isConnected.value || sending === 0} onClick={start}>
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
