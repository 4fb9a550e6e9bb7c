// Usage: steamvr.ts SOCKET SERVER_PID POSES
// Stands in for SlimeVR's SteamVR driver, with its habits: zeros are left out, controllers have the roles of hands,
// poses come every 2 ms, no version is sent at first, and it hangs up on a split frame or a burst.
// It stalls, reconnects, recentres, and at last interrupts the server. It prints what it was told on each connection.
import { connect, type Socket } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import protobuf from "protobufjs";

const Envelope = protobuf.parse(`syntax = "proto3";
  message Position {
    int32 id = 1; optional float x = 2; optional float y = 3; optional float z = 4;
    float qx = 5; float qy = 6; float qz = 7; float qw = 8; optional int32 source = 9;
    optional float vx = 10; optional float vy = 11; optional float vz = 12;
  }
  message Added { int32 id = 1; string serial = 2; string name = 3; int32 role = 4; string maker = 5; }
  message Status { int32 id = 1; int32 status = 2; }
  message Version { int32 protocol = 1; }
  message Envelope { oneof one { Position position = 1; Added added = 3; Status status = 4; Version version = 6; } }
`).root.lookupType("Envelope");

type Pose = Record<"x" | "y" | "z" | "qx" | "qy" | "qz" | "qw", number>;
interface Told { role: number; count: number; last?: Pose; isShown: boolean }

const [path, serverId, posesText] = process.argv.slice(2);
const poses: Pose[] = JSON.parse(posesText);
const roles = [19, 11, 12];
const faults: string[] = [];
let recentredMeters = 0;

function frame(message: Record<string, object>): Buffer {
  const [[kind, fields]] = Object.entries(message);
  const given = Object.entries(fields).filter(([name, value]) => value !== 0 || "xyz".includes(name));
  const body = Envelope.encode({ [kind]: Object.fromEntries(given) }).finish();
  const length = Buffer.alloc(4);
  length.writeUInt32LE(4 + body.length);
  return Buffer.concat([length, body]);
}

async function reach(): Promise<Socket> {
  for (;;) {
    const socket = connect(path);
    const isOpen = await new Promise((done) => socket.once("connect", () => done(true)).on("error", () => done(false)));
    if (isOpen) return socket;
    await pause(1000);
  }
}

class Connection {
  readonly trackers: Record<string, Told> = {};
  private readonly byId = new Map<number, Told>();

  constructor(readonly socket: Socket) {
    socket.on("data", (bytes) => this.read(bytes));
    for (const [id, role] of roles.entries()) {
      socket.write(frame({ added: { id, serial: `S${id}`, name: "M", role, maker: "V" } }));
      socket.write(frame({ status: { id, status: 1 } }));
    }
    const timer = setInterval(() => this.sendPoses(), 2);
    socket.on("close", () => clearInterval(timer));
  }

  async awaitTicks(count: number): Promise<void> {
    const counted = (): number => this.byId.values().next().value?.count ?? 0;
    for (const start = counted(); counted() < start + count; await pause(10)) {
      if (this.socket.destroyed) throw new Error(`The connection was lost. ${faults.join(" ")}`);
    }
  }

  private sendPoses(): void {
    const frames = poses.map((pose, id) => frame({ position: { id, ...pose, x: pose.x + recentredMeters, source: 3 } }));
    if (this.socket.writable) this.socket.write(Buffer.concat(frames));
  }

  private read(bytes: Buffer): void {
    if (bytes.length > 8192) return this.hangUp("A burst.");
    for (let rest = bytes; rest.length > 0; rest = rest.subarray(rest.readUInt32LE())) {
      if (rest.length < 4 || rest.readUInt32LE() > Math.min(rest.length, 1024)) return this.hangUp("A split frame.");
      const { added, position, status } = Envelope.toObject(Envelope.decode(rest.subarray(4, rest.readUInt32LE())));
      if (added) this.byId.set(added.id, (this.trackers[added.serial] = { role: added.role, count: 0, isShown: false }));
      const told = this.byId.get((position ?? status)?.id);
      if (told && position) Object.assign(told, { count: told.count + 1, last: position, isShown: true });
      if (told && status) told.isShown = status.status === 1;
    }
  }

  private hangUp(fault: string): void {
    faults.push(fault);
    this.socket.destroy();
  }
}

const first = new Connection(await reach());
await first.awaitTicks(30);

// A thread that is held up reads nothing at all, where a paused stream would go on filling its own buffer.
Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
await first.awaitTicks(60);
first.socket.destroy();
await pause(1000);

const second = new Connection(await reach());
second.socket.write(frame({ version: { protocol: 2 } }));
await second.awaitTicks(30);
recentredMeters = 2;
await second.awaitTicks(60);
process.kill(Number(serverId), "SIGINT");
await new Promise((done) => second.socket.on("close", done));
console.log(JSON.stringify({ faults, connections: [first.trackers, second.trackers] }));
