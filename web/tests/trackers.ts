import { createSocket } from "node:dgram";
import { once } from "node:events";
import { Quaternion, Vector3 } from "three";

/** How far each segment's front is turned up from standing, in degrees, at a time in seconds. */
export type Motion = (segment: string, seconds: number) => number;

export const eightSegments = [
  "chest",
  "pelvis",
  "left_thigh",
  "right_thigh",
  "left_shank",
  "right_shank",
  "left_foot",
  "right_foot",
];

export const standing: Motion = () => 0;
export const holding =
  (degrees: Record<string, number>): Motion =>
  (segment) =>
    degrees[segment] ?? 0;
export const shaking =
  (shaken: string): Motion =>
  (segment, seconds) =>
    segment === shaken ? 40 * Math.sin(20 * seconds) : 0;

const [side, up] = [new Vector3(1, 0, 0), new Vector3(0, 0, 1)];
const lostMilliseconds = 1500;
const protocolVersion = 22;

export async function bindUdp(port = 0) {
  const socket = createSocket("udp4").bind(port, "127.0.0.1");
  await once(socket, "listening");
  return socket;
}

function floats(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeFloatBE(value, 4 * index));
  return bytes;
}

/** SlimeVR trackers on loopback. Each has a north of its own, and is strapped on a few degrees askew. */
export class Trackers {
  motion = standing;

  private readonly stops: (() => void)[] = [];

  /** In an order that has nothing to do with the body's. */
  static addressOf = (segment: string) => `C8:2B:96:10:A4:0${(3 * eightSegments.indexOf(segment) + 5) % 8}/0`;

  /** Those on the shanks are on the outer side. */
  static forwardOf = (segment: string) => ({ left_shank: "-x", right_shank: "+x" })[segment] ?? "+z";

  async start(port: number): Promise<void> {
    for (const [index, segment] of eightSegments.entries()) {
      const socket = await bindUdp();
      const mac = Buffer.from(Trackers.addressOf(segment).slice(0, -2).replaceAll(":", ""), "hex");
      let [count, heardAt, greetedAt] = [0n, -Infinity, -Infinity];
      const send = (type: number, ...parts: Uint8Array[]) => {
        const header = Buffer.alloc(12);
        header.writeUInt32BE(type);
        header.writeBigUInt64BE(type === 3 ? 0n : ++count, 4);
        socket.send(Buffer.concat([header, ...parts]), port, "127.0.0.1");
      };
      socket.on("message", (message) => {
        heardAt = performance.now();
        if (message[0] !== 3) return;
        send(15, Buffer.of(0, 1, 0));
        send(12, floats(3.7, segment === "chest" ? 0.1 : 0.8));
      });
      const timer = setInterval(() => {
        const now = performance.now();
        if (now - heardAt < lostMilliseconds)
          return send(
            17,
            Buffer.of(0, 1),
            floats(...this.rotationOf(segment, index, now / 1000).toArray()),
            Buffer.of(0),
          );
        if (now - greetedAt < 500) return;
        greetedAt = now;
        send(3, Buffer.alloc(27), Buffer.of(protocolVersion, 0), mac);
      }, 20);
      this.stops.push(() => (clearInterval(timer), socket.close()));
    }
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop();
  }

  /** In a world with Z up, where the wearer faces +Y. A tracker's own +y is up, and its +z points away from the limb. */
  protected rotationOf(segment: string, index: number, seconds: number): Quaternion {
    const turn = (axis: Vector3, degrees: number) => new Quaternion().setFromAxisAngle(axis, (degrees * Math.PI) / 180);
    const aroundLimb = { "-x": 270, "+x": 90 }[Trackers.forwardOf(segment) as "-x"] ?? 180;
    return turn(up, 47 * index)
      .multiply(turn(side, this.motion(segment, seconds)))
      .multiply(turn(up, aroundLimb + 2 * index - 7))
      .multiply(turn(side, 86 + index));
  }
}
