import { type ImuStatus, SourceState, type SourceStatus } from "../generated/viplive/v1/status_pb";

const notableLoss = 0.05;
const lowBattery = 0.15;
const poorFitDegrees = 15;

/** "left_upper_arm" as "Left upper arm". */
export const label = (name: string) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
export const degrees = (radians: number) => Math.round((radians * 180) / Math.PI);
export const percent = (fraction: number) => `${Math.round(100 * fraction)}%`;
export const clock = (seconds: number) =>
  `${Math.floor(seconds / 60)}:${Math.floor(seconds % 60)
    .toString()
    .padStart(2, "0")}`;
export const size = (bytes: bigint) => (bytes < 1e6 ? `${Math.ceil(Number(bytes) / 1e3)} kB` : `${(Number(bytes) / 1e6).toFixed(1)} MB`);
export const placeOf = (imu: ImuStatus) => (imu.cameraId ? `On ${imu.cameraId}` : label(imu.segment));
export const isStreaming = (source?: SourceStatus) => source?.state === SourceState.STREAMING;

/** What is wrong with the data of an IMU or camera, and what to do. Empty if nothing. */
export function sourceTrouble(source?: SourceStatus): string {
  if (!source) return "";
  if (!isStreaming(source) || source.warning) return source.message;
  if (source.lossFraction >= notableLoss) return `Losing ${percent(source.lossFraction)} of its data. Move it nearer to its receiver.`;
  return (source.batteryFraction ?? 1) <= lowBattery ? "The battery is nearly empty. Charge it." : "";
}

export function imuTrouble({ source, calibration }: ImuStatus): string {
  const isUnfit = degrees(calibration?.orientationFitRadians ?? 0) > poorFitDegrees;
  return sourceTrouble(source) || (isUnfit ? "It does not move with this segment. Check its place and strap, then calibrate." : "");
}
