import { computed, effect, signal } from "@preact/signals";
import { type RecordingFile, RecordingState } from "../../generated/viplive/v1/recording_pb";
import { RefinementState, type RefinementStatus } from "../../generated/viplive/v1/refinement_pb";
import { attempt, reasonOf, recorder, refiner } from "../api";
import { isAnswering, isVisible, recording } from "./live";

const busyMilliseconds = 500;
const idleMilliseconds = 5000;

export interface Take {
  file: RecordingFile;
  refinement: RefinementStatus | undefined;
  isImport: boolean;
}

/** Newest first. Undefined until they have been listed. */
export const takes = signal<Take[]>();
export const takesFolder = signal("");
export const listingFailure = signal("");
export const isRecording = computed(() => recording.value?.state === RecordingState.RECORDING);

export const isRefining = ({ refinement }: Take) =>
  refinement?.state === RefinementState.RUNNING || refinement?.state === RefinementState.QUEUED;

const isAnyRefining = computed(() => takes.value?.some(isRefining) ?? false);
let lastAsked = 0;
let lastAnswered = 0;

export async function listTakes(): Promise<void> {
  const asked = ++lastAsked;
  try {
    const [files, work] = await Promise.all([recorder.listRecordings({}), refiner.listRefinements({})]);
    if (asked < lastAnswered) return;
    lastAnswered = asked;
    const byName = new Map([...work.refinements, ...work.imports].map((refinement) => [refinement.name, refinement]));
    takes.value = [...files.recordings, ...files.imports]
      .sort((first, second) => Number(second.modifiedTime?.seconds) - Number(first.modifiedTime?.seconds))
      .map((file) => ({ file, refinement: byName.get(file.name), isImport: files.imports.includes(file) }));
    takesFolder.value = files.folder;
    listingFailure.value = "";
  } catch (error) {
    listingFailure.value = reasonOf(error);
  }
}

export const changeTakes = (call: Promise<unknown>) => call.then(listTakes);
const change = (action: () => Promise<unknown>) => attempt(() => changeTakes(action()));

export const startRecording = (name: string) =>
  change(async () => (recording.value = await recorder.startRecording({ name })));
export const stopRecording = () => change(async () => (recording.value = await recorder.stopRecording({})));
export const refine = (name: string) => change(() => refiner.startRefinement({ name }));
export const cancelRefining = (name: string) => change(() => refiner.cancelRefinement({ name }));

/** Other clients record too, and files are copied into the folder, so the list is asked for again and again. */
export function startListing(): void {
  effect(() => {
    if (!isAnswering.value || !isVisible.value) return;
    void listTakes();
    const timer = setInterval(
      () => void listTakes(),
      isAnyRefining.value || isRecording.value ? busyMilliseconds : idleMilliseconds,
    );
    return () => clearInterval(timer);
  });
}
