import { effect, signal } from "@preact/signals";
import { TrackingState } from "../../generated/viplive/v1/pose_pb";
import { type SubjectStatus, Verdict } from "../../generated/viplive/v1/status_pb";
import { imuTrouble } from "../words";
import { status } from "./live";

// The checks find nothing wrong with sensors that lie on a table, so a good verdict counts only after some motion.
const neededSeconds = 5;
const movingLevel = 0.03;
const longestStepSeconds = 0.5;

/** How long each subject has been seen moving since their last calibration. */
const motion = signal(new Map<string, { calibrationCount: number; seconds: number }>());
let lastSeconds = 0;

const wornBy = (id: string) => status.value?.imus.filter((imu) => imu.subjectId === id) ?? [];

effect(() => {
  const { subjects = [], timeSeconds = 0 } = status.value ?? {};
  const stepSeconds = Math.min(Math.max(timeSeconds - lastSeconds, 0), longestStepSeconds);
  lastSeconds = timeSeconds;
  motion.value = new Map(
    subjects.map(({ subjectId, calibrationCount }) => {
      const before = motion.peek().get(subjectId);
      const worn = wornBy(subjectId);
      const isMoving = 2 * worn.filter((imu) => imu.movement > movingLevel).length >= worn.length;
      const seconds = before?.calibrationCount === calibrationCount ? before.seconds + (isMoving ? stepSeconds : 0) : 0;
      return [subjectId, { calibrationCount, seconds }];
    }),
  );
});

/** How much of the motion that the checks need has been seen, from 0 to 1. */
export const checkedShare = (id: string) => Math.min(1, (motion.value.get(id)?.seconds ?? 0) / neededSeconds);

export interface Standing {
  text: string;

  /** Good only if everything is known to be right. */
  tone: "good" | "unsure" | "warn" | "bad";
  advice?: string;
}

/** The worst that can be said of a subject's tracking. */
export function standingOf({ subjectId, state, verdict }: SubjectStatus): Standing {
  if (state === TrackingState.CALIBRATING) return { text: "Needs the pose", tone: "warn" };
  if (state === TrackingState.LOST) return { text: "Lost", tone: "bad" };
  if (verdict === Verdict.BAD) return { text: "Not to be trusted", tone: "bad" };
  if (state === TrackingState.DEGRADED) return { text: "Sensors missing", tone: "warn" };
  if (verdict !== Verdict.GOOD) return { text: "Doubtful", tone: "warn" };
  if (wornBy(subjectId).some(imuTrouble)) return { text: "Check the sensors", tone: "warn" };
  return checkedShare(subjectId) < 1
    ? { text: "Not checked yet", tone: "unsure", advice: "Walk a few steps and swing your arms." }
    : { text: "Tracking well", tone: "good" };
}
