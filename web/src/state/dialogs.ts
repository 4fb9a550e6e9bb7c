import { signal } from "@preact/signals";
import { closePlayback } from "./playback";

type DialogName = "assign" | "calibrate" | "heading" | "rigs";

export const openDialog = signal<DialogName>();

/** They are all about the live session, which a recording would hide. */
export function showDialog(name: DialogName): void {
  closePlayback();
  openDialog.value = name;
}
