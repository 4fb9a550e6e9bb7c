import { computed, signal } from "@preact/signals";
import type { FoundSensors } from "../../generated/viplive/v1/rig_pb";
import { reasonOf, rigs } from "../api";
import { isStreaming } from "../words";

/** Undefined while nothing is being looked for. */
export const found = signal<Pick<FoundSensors, "sensors" | "messages">>();
export const searchFailure = signal("");

export const isSearching = computed(() => found.value !== undefined);
export const sendingSensors = computed(() => found.value?.sensors.filter(({ source }) => isStreaming(source)) ?? []);

let searching: AbortController | undefined;

export function stopSearch(): void {
  searching?.abort();
  found.value = undefined;
}

/** The server listens for devices for as long as this stream is open, and no longer. */
export async function startSearch(): Promise<void> {
  stopSearch();
  const { signal: stop } = (searching = new AbortController());
  found.value = { sensors: [], messages: [] };
  searchFailure.value = "";
  try {
    for await (const sensors of rigs.findSensors({}, { signal: stop })) if (!stop.aborted) found.value = sensors;
  } catch (error) {
    if (!stop.aborted) searchFailure.value = reasonOf(error);
  }
  if (!stop.aborted) found.value = undefined;
}
