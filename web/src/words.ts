import { type ImuStatus, SourceState, type SourceStatus } from "../generated/viplive/v1/status_pb";

const notableLoss = 0.05;
const lowBattery = 0.15;
const poorFitDegrees = 15;
const shortestTail = 7;

/** "left_upper_arm" as "Left upper arm". */
export const label = (name: string) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
export const degrees = (radians: number) => Math.round((radians * 180) / Math.PI);
export const percent = (fraction: number) => `${Math.round(100 * fraction)}%`;
export const clock = (seconds: number) =>
  `${Math.floor(seconds / 60)}:${Math.floor(seconds % 60)
    .toString()
    .padStart(2, "0")}`;
export const size = (bytes: bigint) =>
  bytes < 1e6 ? `${Math.ceil(Number(bytes) / 1e3)} kB` : `${(Number(bytes) / 1e6).toFixed(1)} MB`;
export const placeOf = (imu: ImuStatus) => (imu.cameraId ? `On ${imu.cameraId}` : label(imu.segment));
export const isStreaming = (source?: SourceStatus) => source?.state === SourceState.STREAMING;
export const isBatteryLow = (source?: SourceStatus) => (source?.batteryFraction ?? 1) <= lowBattery;
export const batteryWords = (source?: SourceStatus) =>
  source?.batteryFraction === undefined ? "" : `battery ${percent(source.batteryFraction)}`;
export const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? "" : "s"}`;

const driverNames: Record<string, string> = {
  "": "Unknown",
  slimevr: "SlimeVR",
  "slimevr-dongle": "SlimeVR",
  "movella-dot": "Movella DOT",
  witmotion: "WitMotion",
  "x-imu3": "x-IMU3",
};
const outputNames: Record<string, string> = { vmc: "VMC", steamvr: "SteamVR", vrchat: "VRChat", mvn: "MVN" };
const trackerNames: Record<string, string> = {
  head: "Headset",
  left_hand: "Left controller",
  right_hand: "Right controller",
};

export const driverName = (driver: string) => driverNames[driver] ?? label(driver);
export const outputName = (protocol: string) => outputNames[protocol] ?? protocol;
export const trackerName = (segment: string) => trackerNames[segment] ?? `${label(segment)} tracker`;

/** One maker's addresses all begin alike, so this keeps as much of the end as tells one from the others. */
export function shortAddress(address: string, all: string[]): string {
  const isTelling = (tail: string) => all.every((other) => other === address || !other.endsWith(tail));
  let length = shortestTail;
  while (length < address.length && !isTelling(address.slice(-length))) length++;
  return length + 2 >= address.length ? address : `…${address.slice(-length)}`;
}

/** What is wrong with the data of a sensor or camera, and what to do. Empty if nothing. */
export function sourceTrouble(source?: SourceStatus): string {
  if (!source) return "";
  if (source.state === SourceState.SILENT) return "Connected, but no data is coming.";
  if (!isStreaming(source) || source.warning) return source.message;
  return source.lossFraction >= notableLoss ? "Some data is being lost. Move nearer to the receiver." : "";
}

/** Each cause once, after the names of those that have it. An address would make one cause look like many. */
export function troublesOnce(
  sensors: { name: string; trouble: string }[],
  devices: { address: string }[] = [],
): string[] {
  const namesByCause = new Map<string, string[]>();
  for (const { name, trouble } of sensors.filter((sensor) => sensor.trouble)) {
    const cause = devices.reduce(
      (text, { address }) => (address ? text.replaceAll(`for ${address} `, "for it ") : text),
      trouble,
    );
    namesByCause.set(cause, [...(namesByCause.get(cause) ?? []), name]);
  }
  const who = (names: string[]) =>
    names.length === sensors.length && names.length > 1 ? "Every sensor" : names.join(", ");
  return [...namesByCause].map(([cause, names]) => `${who(names)}: ${cause}`);
}

export function imuTrouble({ source, calibration }: ImuStatus): string {
  const isUnfit = degrees(calibration?.orientationFitRadians ?? 0) > poorFitDegrees;
  return (
    sourceTrouble(source) ||
    (isUnfit ? "It does not move with this segment. Check its place and strap, then calibrate." : "")
  );
}
