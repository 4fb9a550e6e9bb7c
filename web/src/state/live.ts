import { Code, ConnectError } from "@connectrpc/connect";
import { batch, computed, effect, signal } from "@preact/signals";
import type { JointAngles, PoseFrame } from "../../generated/viplive/v1/pose_pb";
import type { RecordingStatus } from "../../generated/viplive/v1/recording_pb";
import type { PipelineStatus, SessionStatus } from "../../generated/viplive/v1/status_pb";
import type { CameraView, Setup, WatchEvent } from "../../generated/viplive/v1/studio_pb";
import { studio } from "../api";
import { History } from "./history";
import { listRigs } from "./rigs";

const retryMilliseconds = 500;

// A status comes five times a second. A link that drops without a word is noticed by its absence.
const silenceMilliseconds = 8000;

const subjectColors = ["#4fd1b5", "#7aa8ff", "#e48cf0", "#c5dd5b"];
const strangerColor = "#8792a3";

/** Idle: VipLive answers, but no session is running. */
export const connection = signal<"connecting" | "connected" | "idle" | "disconnected" | "refused">("connecting");
export const setup = signal<Setup>();
export const status = signal<SessionStatus>();
export const recording = signal<RecordingStatus>();
export const poses = signal<PoseFrame>();
export const imuOnlyPoses = signal<PoseFrame>();
export const cameraViews = signal<ReadonlyMap<string, CameraView>>(new Map());
export const phoneUrls = signal<string[]>([]);
export const wantsGhost = signal(false);
export const isVisible = signal(!document.hidden);

export const angleHistory = new History<Map<string, JointAngles | undefined>>(10);
export const timingHistory = new History<PipelineStatus | undefined>(60);

export const isConnected = computed(() => connection.value === "connected");
export const isAnswering = computed(() => isConnected.value || connection.value === "idle");
export const isTracking = computed(() => poses.value !== undefined);

const chosenSubjectId = signal("");

/** Whom the plots, the avatar and the following view are about. */
export const subjectId = computed(() => {
  const subjects = status.value?.subjects ?? [];
  return (subjects.find((subject) => subject.subjectId === chosenSubjectId.value) ?? subjects[0])?.subjectId ?? "";
});

export const chooseSubject = (id: string) => (chosenSubjectId.value = id);

export function colorOf(id: string): string {
  const index = status.peek()?.subjects.findIndex((subject) => subject.subjectId === id) ?? -1;
  return subjectColors[index] ?? strangerColor;
}

function take({ event }: WatchEvent): void {
  switch (event.case) {
    case "setup":
      setup.value = event.value;
      break;
    case "status":
      batch(() => {
        timingHistory.add(event.value.timeSeconds, event.value.pipeline);
        status.value = event.value;
        connection.value = "connected";
      });
      break;
    case "recording":
      recording.value = event.value;
      break;
    case "poses":
      angleHistory.add(
        event.value.captureTimeSeconds,
        new Map(event.value.subjects.map((pose) => [pose.subjectId, pose.angles])),
      );
      poses.value = event.value;
      break;
    case "imuOnlyPoses":
      imuOnlyPoses.value = event.value;
      break;
    case "phoneAccess":
      phoneUrls.value = event.value.urls;
      break;
    case "cameraView":
      cameraViews.value = new Map(cameraViews.value).set(event.value.cameraId, event.value);
      break;
  }
}

/** Follows the session, if one is running, to its end. Returns how things then stand. */
async function follow(withGhost: boolean, stop: AbortSignal): Promise<typeof connection.value> {
  const silence = new AbortController();
  const wait = () => setTimeout(() => silence.abort(), silenceMilliseconds);
  let watchdog = wait();
  try {
    if (!(await listRigs()).tracking) return "idle";
    for await (const event of studio.watch(
      { imuOnlyPoses: withGhost, cameraViews: true },
      { signal: AbortSignal.any([stop, silence.signal]) },
    )) {
      if (stop.aborted) break;
      if (event.event.case === "status") {
        clearTimeout(watchdog);
        watchdog = wait();
      }
      take(event);
    }
    return "idle";
  } catch (error) {
    return ConnectError.from(error).code === Code.Unauthenticated ? "refused" : "disconnected";
  } finally {
    clearTimeout(watchdog);
  }
}

async function keepWatching(withGhost: boolean, stop: AbortSignal): Promise<void> {
  while (!stop.aborted) {
    const state = await follow(withGhost, stop);
    if (stop.aborted) return;
    batch(() => {
      connection.value = state;
      status.value = setup.value = poses.value = imuOnlyPoses.value = recording.value = undefined;
      cameraViews.value = new Map();
    });
    await new Promise((resolve) => setTimeout(resolve, retryMilliseconds));
  }
}

/** A hidden tab gives its stream up, which spares the server and the browser's few connections. */
export function startWatching(): void {
  document.addEventListener("visibilitychange", () => (isVisible.value = !document.hidden));
  effect(() => {
    const stop = new AbortController();
    imuOnlyPoses.value = undefined;
    if (isVisible.value) void keepWatching(wantsGhost.value, stop.signal);
    return () => stop.abort();
  });
}
