import { ConnectError, createClient } from "@connectrpc/connect";
import { createGrpcWebTransport } from "@connectrpc/connect-web";
import { signal } from "@preact/signals";
import { CameraService } from "../generated/viplive/v1/camera_pb";
import { ControlService } from "../generated/viplive/v1/control_pb";
import { RecordingService } from "../generated/viplive/v1/recording_pb";
import { RefinementService } from "../generated/viplive/v1/refinement_pb";
import { RigService } from "../generated/viplive/v1/rig_pb";
import { StudioService } from "../generated/viplive/v1/studio_pb";

const transport = createGrpcWebTransport({ baseUrl: location.origin });

export const cameras = createClient(CameraService, transport);
export const control = createClient(ControlService, transport);
export const recorder = createClient(RecordingService, transport);
export const refiner = createClient(RefinementService, transport);
export const rigs = createClient(RigService, transport);
export const studio = createClient(StudioService, transport);

/** Why the user's last action failed. */
export const failure = signal("");

export function reasonOf(error: unknown): string {
  const { cause, rawMessage } = ConnectError.from(error);
  return error instanceof ConnectError && cause instanceof TypeError ? "VipLive cannot be reached." : rawMessage;
}

/** Runs something that the user asked for, and shows why if it fails. */
export async function attempt(action: () => Promise<unknown>, shownIn = failure): Promise<void> {
  shownIn.value = "";
  try {
    await action();
  } catch (error) {
    shownIn.value = reasonOf(error);
  }
}

export const downloadAddress = (name: string, file?: string) =>
  `/recordings/${[name, ...(file?.split("/") ?? [])].map(encodeURIComponent).join("/")}`;
