// Usage: osc.ts build MESSAGES | query HTTP_PORT | dns HEX
// Plays the other end of OSC, OSCQuery and multicast DNS, and prints JSON. Only `query` uses the network, on loopback.
import dns from "dns-packet";
import { toBuffer } from "osc-min";
import { DiscoveredService } from "oscquery";

type Message = [string, ...(string | number)[]];

function build(messages: Message[]): string {
  const elements = messages.map(([address, ...args]) => ({ address, args }));
  const bundle = toBuffer({ timetag: [0, 1], elements });
  return Buffer.from(bundle.buffer, bundle.byteOffset, bundle.byteLength).toString("hex");
}

async function query(port: number): Promise<object> {
  const service = new DiscoveredService("127.0.0.1", port);
  await service.update();
  const { oscIp, oscPort, oscTransport } = service.hostInfo;
  const access = service.resolvePath("/tracking/vrsystem")?.serialize().ACCESS;
  return { address: oscIp, port: oscPort, transport: oscTransport, access };
}

/** Follows each pointer to its address and port, as a browser of services would. */
function resolve(response: Buffer): object {
  const { answers = [], additionals = [] } = dns.decode(response);
  const services: Record<string, string> = {};
  for (const pointer of answers) {
    for (const service of additionals) {
      if (pointer.type !== "PTR" || service.type !== "SRV" || service.name !== pointer.data) continue;
      const host = additionals.find((record) => record.name === service.data.target);
      if (host?.type === "A") services[pointer.name] = `${host.data}:${service.data.port}`;
    }
  }
  const questions = ["_http._tcp.local", "_oscjson._tcp.local"].map((name) => ({ type: "PTR" as const, name }));
  return { services, query: dns.encode({ type: "query", questions }).toString("hex") };
}

const [mode, argument] = process.argv.slice(2);
const modes: Record<string, () => unknown> = {
  build: () => build(JSON.parse(argument)),
  query: () => query(Number(argument)),
  dns: () => resolve(Buffer.from(argument, "hex")),
};
console.log(JSON.stringify(await modes[mode]()));
