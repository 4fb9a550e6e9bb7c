// Usage: mcap.ts indexed|stream FILE
// Reads a recording with @mcap/core, checking its CRCs, and decodes every message by the schema in the file.
// Prints the metadata, and each topic's count and last message, as JSON.
import { readFileSync } from "node:fs";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import protobuf from "protobufjs";
import "protobufjs/ext/descriptor.js";

interface Schema { name: string; data: Uint8Array }
interface Channel { topic: string; schemaId: number }
interface Message { channelId: number; data: Uint8Array }

const [mode, path] = process.argv.slice(2);
const bytes = readFileSync(path);
const types = new Map<number, protobuf.Type>();
const channels = new Map<number, Channel>();
const topics: Record<string, { count: number; last: unknown }> = {};
const metadata: Record<string, Record<string, string>> = {};

function addSchema(id: number, schema: Schema): void {
  const roots = protobuf.Root as unknown as { fromDescriptor(data: Uint8Array): protobuf.Root };
  types.set(id, roots.fromDescriptor(schema.data).lookupType(schema.name));
}

function addMessage(message: Message): void {
  const channel = channels.get(message.channelId);
  const type = channel && types.get(channel.schemaId);
  if (!channel || !type) throw new Error(`Channel ${message.channelId} has no schema.`);
  topics[channel.topic] = { count: (topics[channel.topic]?.count ?? 0) + 1, last: type.toObject(type.decode(message.data)) };
}

// The stream reader checks the CRCs of the chunks and of the data section.
const stream = new McapStreamReader({ validateCrcs: true });
stream.append(bytes);
for (let record; (record = stream.nextRecord()); ) {
  if (mode !== "stream") continue;
  if (record.type === "Schema") addSchema(record.id, record);
  if (record.type === "Channel") channels.set(record.id, record);
  if (record.type === "Message") addMessage(record);
  if (record.type === "Metadata") metadata[record.name] = Object.fromEntries(record.metadata);
}

// The indexed reader checks the summary's CRC, and finds everything through the index.
let stated: number | undefined;
if (mode === "indexed") {
  const reader = await McapIndexedReader.Initialize({
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
    },
  });
  reader.schemasById.forEach((schema, id) => addSchema(id, schema));
  reader.channelsById.forEach((channel, id) => channels.set(id, channel));
  for await (const record of reader.readMetadata()) metadata[record.name] = Object.fromEntries(record.metadata);
  for await (const message of reader.readMessages({ validateCrcs: true })) addMessage(message);
  stated = Number(reader.statistics?.messageCount);
}

console.log(JSON.stringify({ isWhole: stream.done(), stated, metadata, topics }));
