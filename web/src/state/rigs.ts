import { computed, signal } from "@preact/signals";
import type { RigList } from "../../generated/viplive/v1/rig_pb";
import { rigs } from "../api";

export const rigList = signal<RigList>();

/** Only `viplive studio` has rigs. `serve` and `demo` have the one session that they were started with. */
export const hasRigs = computed(() => Boolean(rigList.value?.folder));
export const chosenRig = computed(() => rigList.value?.chosenName ?? "");

/** Takes the list that every call about rigs answers with. */
export const withRigs = async (call: Promise<RigList>) => (rigList.value = await call);

export const listRigs = () => withRigs(rigs.listRigs({}));
