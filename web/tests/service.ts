import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:http2";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const executable = fileURLToPath(new URL("../../artifacts/bin/VipLive.Cli/release/viplive.dll", import.meta.url));

/** The real executable on loopback, in a folder of its own. */
export class Service {
  readonly folder = mkdtempSync(join(tmpdir(), "viplive-studio-"));

  /** As printed, with the token if there is one. */
  address = new URL("http://127.0.0.1:0");
  grpcPort = "0";

  private process: ChildProcess | undefined;

  /** The first start picks free ports, and later ones take the same. */
  async start(...options: string[]): Promise<void> {
    const ports = ["--http-port", this.address.port, "--grpc-port", this.grpcPort];
    const env = {
      ...process.env,
      VIPLIVE_LOGS: join(this.folder, "logs"),
      VIPLIVE_CONFIG: join(this.folder, "config"),
    };
    const child = spawn("dotnet", [executable, ...options, ...ports], {
      cwd: this.folder,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.process = child;
    for await (const line of createInterface(child.stdout)) {
      const [, name, value = ""] = /^(Studio|gRPC) +(\S+)/.exec(line) ?? [];
      if (name === "Studio") this.address = new URL(value);
      if (name !== "gRPC") continue;
      this.grpcPort = value.split(":")[1] ?? "";
      child.stdout.on("pause", () => child.stdout.resume());
      return;
    }
    throw new Error("viplive did not start. Build it first: dotnet build src/Cli -c Release");
  }

  async ended(): Promise<void> {
    if (this.process) await once(this.process, "exit");
  }

  /** Returns its exit code. */
  async stop(): Promise<number | null | undefined> {
    if (this.process?.kill()) await once(this.process, "exit");
    return this.process?.exitCode;
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  /** Opens a call on the gRPC port, as a program that is no browser would. */
  call(method: string, headers: Record<string, string> = {}) {
    const session = connect(`http://127.0.0.1:${this.grpcPort}`).on("error", () => undefined);
    const stream = session.request({
      ":method": "POST",
      ":path": `/viplive.v1.${method}`,
      "content-type": "application/grpc",
      ...headers,
    });
    const status = new Promise<number>((resolve) => {
      const read = (fields: Record<string, unknown>) =>
        "grpc-status" in fields && resolve(Number(fields["grpc-status"]));
      stream
        .on("response", read)
        .on("trailers", read)
        .on("error", () => undefined)
        .on("close", () => {
          session.close();
          resolve(NaN);
        })
        .resume();
    });
    function send(message: Uint8Array = new Uint8Array()) {
      const head = Buffer.alloc(5);
      head.writeUInt32BE(message.length, 1);
      if (stream.writable) stream.write(Buffer.concat([head, message]));
    }

    function finish() {
      stream.end();
      return status;
    }

    return { send, finish };
  }
}
