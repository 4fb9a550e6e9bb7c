import { create } from "@bufbuild/protobuf";
import { batch, computed, signal } from "@preact/signals";
import { type Rig, type RigImu, RigImuSchema, RigSchema } from "../../generated/viplive/v1/rig_pb";
import { attempt, rigs } from "../api";
import { openDialog, showDialog } from "../state/dialogs";
import { rigList, withRigs } from "../state/rigs";
import { parseHeight } from "./height";
import { inBodyOrder } from "./layouts";
import { searchFailure, sendingSensors, stopSearch } from "./search";

export type Sensor = Pick<RigImu, "id" | "driver" | "address">;

/** The rig as its file has it. Undefined while the set-up is closed. */
export const original = signal<Rig>();

/** The rig as it is being changed. */
export const draft = signal(create(RigSchema));

/** The places that are to have a sensor, from head to foot, whether or not they have one yet. */
export const segments = signal<string[]>([]);
export const typedHeight = signal("");

export const isNew = computed(() => !original.value?.revision);
export const openSegments = computed(() => segments.value.filter((segment) => !sensorOn(segment)));

// Several text sensors may share one port.
export const keyOf = ({ id, driver, address }: Partial<Sensor>) =>
  address && driver !== "text" ? `${driver} ${address}` : (id ?? "");
export const sensorOn = (segment: string) => draft.value.imus.find((imu) => imu.segment === segment);
export const change = (fields: Partial<Rig>) => (draft.value = { ...draft.value, ...fields });

/** Those of the file and those that have been placed, even if they are off now, and all that are sending. */
export const knownSensors = computed<Sensor[]>(() => {
  const all = [
    ...[...(original.value?.imus ?? []), ...draft.value.imus].filter((imu) => imu.segment),
    ...sendingSensors.value.map(({ driver, address }) => ({ id: "", driver, address })),
  ];
  return all.filter((sensor, index) => all.findIndex((other) => keyOf(other) === keyOf(sensor)) === index);
});

export const isPlaced = (key: string) => draft.value.imus.some((imu) => keyOf(imu) === key);
export const clear = (segment: string) =>
  void change({ imus: draft.value.imus.filter((imu) => imu.segment !== segment) });

/** A forward axis in the file holds only while its sensor stays where it was. */
export function place(key: string, segment: string, forward?: string): void {
  const sensor = knownSensors.value.find((known) => keyOf(known) === key);
  if (!sensor) return clear(segment);
  const { id, driver, address } = sensor;
  forward ||= original.value?.imus.find((imu) => keyOf(imu) === key && imu.segment === segment)?.forward;
  const others = draft.value.imus.filter((imu) => imu.segment !== segment && keyOf(imu) !== key);
  change({ imus: [...others, create(RigImuSchema, { id, driver, address, segment, forward })] });
}

function begin(rig: Rig): void {
  batch(() => {
    original.value = draft.value = rig;
    segments.value = inBodyOrder(rig.imus.map((imu) => imu.segment));
    typedHeight.value = rig.heightMeters ? `${Math.round(1000 * rig.heightMeters) / 10} cm` : "";
    searchFailure.value = "";
    openDialog.value = undefined;
  });
}

export function beginNewRig(): void {
  const taken = rigList.value?.names.map((name) => name.toLowerCase()) ?? [];
  let name = "My rig";
  for (let number = 2; taken.includes(name.toLowerCase()); number++) name = `My rig ${number}`;
  begin(create(RigSchema, { name }));
}

export const beginEditing = (name: string, shownIn?: Parameters<typeof attempt>[1]) =>
  attempt(async () => begin(await rigs.getRig({ name })), shownIn);

export function closeSetup(): void {
  stopSearch();
  original.value = undefined;
}

/** Goes on to the calibration, unless the last one still holds. */
export async function saveRig(): Promise<void> {
  const before = original.value;
  const typed = parseHeight(typedHeight.value) ?? 0;
  const heightMeters = before && Math.abs(typed - before.heightMeters) < 0.001 ? before.heightMeters : typed;
  const rank = (imu: RigImu) => segments.value.indexOf(imu.segment);
  const imus = draft.value.imus.toSorted((first, second) => rank(first) - rank(second));
  const rig = { ...draft.value, name: draft.value.name.trim(), heightMeters, imus };
  await withRigs(rigs.saveRig({ rig }));
  closeSetup();
  if (draft.value.imus !== before?.imus || heightMeters !== before.heightMeters) showDialog("calibrate");
}
