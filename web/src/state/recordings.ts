import { computed, effect, signal } from "@preact/signals";
import { type RecordingFile, RecordingState } from "../../generated/viplive/v1/recording_pb";
import { RefinementState, type RefinementStatus } from "../../generated/viplive/v1/refinement_pb";
import { attempt, reasonOf, recorder, refiner } from "../api";
import { isConnected, isVisible, recording } from "./live";

const busyMilliseconds = 500;
const idleMilliseconds = 5000;

export interface Take {
  file: RecordingFile;
  refinement: RefinementStatus | undefined;
}

/** Newest first. Undefined until they have been listed. */
export const takes = signal<Take[]>();
export const listingFailure = signal("");
export const isRecording = computed(() => recording.value?.state === RecordingState.RECORDING);

export const isRefining = ({ refinement }: Take) =>
  refinement?.state === RefinementState.RUNNING || refinement?.state === RefinementState.QUEUED;

const isAnyRefining = computed(() => takes.value?.some(isRefining) ?? false);
let lastAsked = 0;
let lastAnswered = 0;

async function list(): Promise<void> {
  const asked = ++lastAsked;
  try {
    const [{ recordings }, { refinements }] = await Promise.all([recorder.listRecordings({}), refiner.listRefinements({})]);
    if (asked < lastAnswered) return;
    lastAnswered = asked;
    const byName = new Map(refinements.map((refinement) => [refinement.name, refinement]));
    takes.value = recordings.map((file) => ({ file, refinement: byName.get(file.name) }));
    listingFailure.value = "";
  } catch (error) {
    listingFailure.value = reasonOf(error);
  }
}

const change = (action: () => Promise<unknown>) => attempt(() => action().then(list));

export const startRecording = (name: string) => change(async () => (recording.value = await recorder.startRecording({ name })));
export const stopRecording = () => change(async () => (recording.value = await recorder.stopRecording({})));
export const refine = (name: string) => change(() => refiner.startRefinement({ name }));
export const cancelRefining = (name: string) => change(() => refiner.cancelRefinement({ name }));

/** Other clients record too, and files are copied into the folder, so the list is asked for again and again. */
export function startListing(): void {
  effect(() => {
    if (!isConnected.value || !isVisible.value) return;
    void list();
    const timer = setInterval(() => void list(), isAnyRefining.value || isRecording.value ? busyMilliseconds : idleMilliseconds);
    return () => clearInterval(timer);
  });
}
