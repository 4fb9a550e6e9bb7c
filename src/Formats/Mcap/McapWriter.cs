using System.IO.Hashing;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace VipLive.Formats;

/// <summary>
/// Writes protobuf messages as indexed MCAP, without compression. It only appends, and each chunk is one write with its own
/// CRC, so whatever happens to the process or the disk, the file is good up to its last whole chunk.
/// </summary>
internal sealed class McapWriter
{
    private readonly Stream stream;
    private readonly Crc32 crc = new();
    private readonly McapBuffer output = new();
    private readonly McapBuffer chunk = new();
    private readonly List<MessageDescriptor> schemaTypes = [];
    private readonly List<Channel> channels = [];

    // The groups of the summary.
    private readonly McapBuffer schemaRecords = new();
    private readonly McapBuffer channelRecords = new();
    private readonly McapBuffer chunkIndexes = new();
    private readonly McapBuffer metadataIndex = new();

    private (long First, long Last)? chunkTimes;
    private (long First, long Last)? fileTimes;
    private int chunkCount;

    /// <param name="library">The program that writes.</param>
    /// <param name="metadataName">The name of the one metadata record, which follows the header.</param>
    public McapWriter(Stream stream, string library, string metadataName, IReadOnlyDictionary<string, string> metadata)
    {
        this.stream = stream;
        using (output.Bytes(Mcap.Magic).Record(McapOpcode.Header))
            output.Text("").Text(library);
        var start = output.Length;
        using (output.Record(McapOpcode.Metadata))
        using (output.Text(metadataName).Collection())
        {
            foreach (var (key, value) in metadata)
                output.Text(key).Text(value);
        }

        using (metadataIndex.Record(McapOpcode.MetadataIndex))
            metadataIndex.U64(start).U64(output.Length - start).Text(metadataName);
    }

    public long WrittenBytes { get; private set; }
    public int OpenChunkBytes => chunk.Length;

    private long Position => WrittenBytes + output.Length;

    /// <summary>Returns the channel's id.</summary>
    public int AddChannel(string topic, MessageDescriptor type)
    {
        if (!schemaTypes.Contains(type))
        {
            schemaTypes.Add(type);
            var files = new FileDescriptorSet { File = { WithImports(type.File).Distinct().Select(file => file.ToProto()) } };
            foreach (var buffer in (McapBuffer[])[chunk, schemaRecords])
            {
                using (buffer.Record(McapOpcode.Schema))
                    buffer.U16(schemaTypes.Count).Text(type.FullName).Text("protobuf").Sized(files.ToByteArray());
            }
        }

        channels.Add(new(channels.Count + 1));
        foreach (var buffer in (McapBuffer[])[chunk, channelRecords])
        {
            using (buffer.Record(McapOpcode.Channel))
                buffer.U16(channels.Count).U16(schemaTypes.IndexOf(type) + 1).Text(topic).Text("protobuf").U32(0);
        }

        return channels.Count;
    }

    /// <summary>Adds a message to the open chunk.</summary>
    public void Add(int channelId, long logNanoseconds, long publishNanoseconds, IMessage message)
    {
        var channel = channels[channelId - 1];
        channel.ChunkIndex.U64(logNanoseconds).U64(chunk.Length);
        using (chunk.Record(McapOpcode.Message))
        {
            chunk.U16(channelId).U32(++channel.MessageCount).U64(logNanoseconds).U64(publishNanoseconds);
            message.WriteTo(chunk.Extend(message.CalculateSize()));
        }

        chunkTimes = Widen(chunkTimes, logNanoseconds);
        fileTimes = Widen(fileTimes, logNanoseconds);
    }

    /// <summary>Hands the open chunk to the stream, if it has any message.</summary>
    public void CloseChunk()
    {
        if (chunkTimes is not var (first, last))
            return;
        var start = Position;
        using (output.Record(McapOpcode.Chunk))
            output.U64(first).U64(last).U64(chunk.Length).U32(Crc32.HashToUInt32(chunk.Span)).Text("").U64(chunk.Length).Bytes(chunk.Span);
        var end = Position;
        using (chunkIndexes.Record(McapOpcode.ChunkIndex))
        {
            using (chunkIndexes.U64(first).U64(last).U64(start).U64(end - start).Collection())
            {
                foreach (var channel in channels.Where(channel => channel.ChunkIndex.Length > 0))
                {
                    chunkIndexes.U16(channel.Id).U64(Position);
                    using (output.Record(McapOpcode.MessageIndex))
                        output.U16(channel.Id).Sized(channel.ChunkIndex.Span);
                    channel.ChunkIndex.Clear();
                }
            }

            chunkIndexes.U64(Position - end).Text("").U64(chunk.Length).U64(chunk.Length);
        }

        chunk.Clear();
        chunkTimes = null;
        chunkCount++;
        Send();
    }

    /// <summary>Writes the last chunk, the index and the footer.</summary>
    public void Finish()
    {
        CloseChunk();
        Send();
        using (output.Record(McapOpcode.DataEnd))
            output.U32(crc.GetCurrentHashAsUInt32());

        var summaryStart = Position;
        var summaryIndex = output.Length;
        var offsets = new McapBuffer();
        McapBuffer[] groups = [schemaRecords, channelRecords, Statistics(), chunkIndexes, metadataIndex];
        foreach (var group in groups.Where(group => group.Length > 0))
        {
            using (offsets.Record(McapOpcode.SummaryOffset))
                offsets.Bytes(group.Span[..1]).U64(Position).U64(group.Length);
            output.Bytes(group.Span);
        }

        // The footer's CRC covers the footer's own length, so that is written out.
        var offsetsStart = Position;
        output.Bytes(offsets.Span).Bytes([(byte)McapOpcode.Footer]).U64(2 * sizeof(ulong) + sizeof(uint));
        output.U64(summaryStart).U64(offsetsStart);
        output.U32(Crc32.HashToUInt32(output.Span[summaryIndex..])).Bytes(Mcap.Magic);
        Send();
    }

    private static IEnumerable<FileDescriptor> WithImports(FileDescriptor file) => file.Dependencies.SelectMany(WithImports).Append(file);

    private static (long, long) Widen((long First, long Last)? times, long time) =>
        (Math.Min(times?.First ?? time, time), Math.Max(times?.Last ?? time, time));

    private McapBuffer Statistics()
    {
        var buffer = new McapBuffer();
        using (buffer.Record(McapOpcode.Statistics))
        {
            buffer.U64(channels.Sum(channel => channel.MessageCount)).U16(schemaTypes.Count).U32(channels.Count);

            // No attachment, and one metadata record.
            buffer.U32(0).U32(1).U32(chunkCount);
            using (buffer.U64(fileTimes?.First ?? 0).U64(fileTimes?.Last ?? 0).Collection())
                channels.ForEach(channel => buffer.U16(channel.Id).U64(channel.MessageCount));
        }

        return buffer;
    }

    private void Send()
    {
        stream.Write(output.Span);
        crc.Append(output.Span);
        WrittenBytes += output.Length;
        output.Clear();
    }

    private sealed record Channel(int Id)
    {
        public McapBuffer ChunkIndex { get; } = new();
        public long MessageCount { get; set; }
    }
}
