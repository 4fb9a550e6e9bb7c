using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace VipLive.Formats;

/// <summary>
/// Reads MCAP from the front, one chunk in memory at a time. It needs no index, so a file that was cut reads like a whole one
/// up to its last whole chunk. A chunk that fails its CRC is left out.
/// </summary>
/// <param name="stream">Seekable, and just past the magic.</param>
internal sealed class McapReader(Stream stream)
{
    private const int LargestRecordBytes = 64 << 20;

    private readonly Dictionary<int, string> schemaNames = [];
    private readonly Dictionary<int, int> schemaOfChannel = [];
    private byte[] buffer = new byte[1 << 16];

    /// <summary>The metadata met so far, by the record's name and the key.</summary>
    public Dictionary<(string Name, string Key), string> Metadata { get; } = [];

    /// <summary>Whether the end of the data was reached, which a file that was never closed lacks.</summary>
    public bool IsClosed { get; private set; }

    public bool IsDamaged { get; private set; }

    /// <summary>The bytes after the last whole record of a file that is not closed.</summary>
    public long UnreadBytes { get; private set; }

    /// <summary>In the file's order. The data are good until the next message is read.</summary>
    /// <exception cref="InvalidDataException">A record is malformed though no CRC objects, or a chunk is compressed.</exception>
    public IEnumerable<(string SchemaName, ReadOnlyMemory<byte> Data)> Messages()
    {
        var crc = new Crc32();
        var prefix = new byte[Mcap.PrefixBytes];
        var endPosition = stream.Length;
        crc.Append(Mcap.Magic);
        while ((UnreadBytes = endPosition - stream.Position) >= prefix.Length)
        {
            stream.ReadExactly(prefix);
            var opcode = (McapOpcode)prefix[0];
            var length = BinaryPrimitives.ReadUInt64LittleEndian(prefix.AsSpan(1));
            if (opcode == 0 || length > (ulong)Math.Min(LargestRecordBytes, UnreadBytes - prefix.Length))
                yield break;
            if ((int)length > buffer.Length)
                buffer = new byte[2 * length];
            var content = buffer.AsMemory(0, (int)length);
            stream.ReadExactly(content.Span);
            if (opcode == McapOpcode.DataEnd)
            {
                var stated = new Fields(content).Number(sizeof(uint));
                IsClosed = true;
                UnreadBytes = 0;
                IsDamaged = IsDamaged || (stated != 0 && stated != crc.GetCurrentHashAsUInt32());
                yield break;
            }

            crc.Append(prefix);
            crc.Append(content.Span);
            if (Interpret(opcode, new(content)) is { } loose)
                yield return loose;
            for (var records = new Fields(opcode == McapOpcode.Chunk ? Unpack(new(content)) : default); !records.Rest.IsEmpty;)
            {
                if (Interpret((McapOpcode)records.Number(1), new(records.Sized(sizeof(ulong)))) is { } message)
                    yield return message;
            }
        }
    }

    private ReadOnlyMemory<byte> Unpack(Fields chunk)
    {
        string compression;
        try
        {
            chunk.Take(3 * sizeof(ulong));
            var stated = chunk.Number(sizeof(uint));
            compression = chunk.Text();
            var records = chunk.Sized(sizeof(ulong));
            if (compression.Length == 0 && (stated == 0 || stated == Crc32.HashToUInt32(records.Span)))
                return records;
        }
        catch (InvalidDataException error)
        {
            FileLog.Shared.ChunkDamaged(error);
            compression = "";
        }

        IsDamaged = true;
        return compression is "lz4" or "zstd" ? throw new InvalidDataException($"It has been compressed with {compression}.") : default;
    }

    private (string, ReadOnlyMemory<byte>)? Interpret(McapOpcode opcode, Fields fields)
    {
        switch (opcode)
        {
            case McapOpcode.Schema:
                schemaNames[fields.Id()] = fields.Text();
                break;
            case McapOpcode.Channel:
                schemaOfChannel[fields.Id()] = fields.Id();
                break;
            case McapOpcode.Metadata:
                var name = fields.Text();
                for (var entries = new Fields(fields.Sized(sizeof(uint))); !entries.Rest.IsEmpty;)
                    Metadata[(name, entries.Text())] = entries.Text();
                break;
            case McapOpcode.Message when schemaNames.TryGetValue(schemaOfChannel.GetValueOrDefault(fields.Id()), out var schemaName):
                fields.Take(sizeof(uint) + 2 * sizeof(ulong));
                return (schemaName, fields.Rest);
        }

        return null;
    }

    /// <summary>Takes a record's fields off its front.</summary>
    private struct Fields(ReadOnlyMemory<byte> content)
    {
        public ReadOnlyMemory<byte> Rest { get; private set; } = content;

        public ReadOnlyMemory<byte> Take(ulong count)
        {
            if (count > (ulong)Rest.Length)
                throw new InvalidDataException("A record is shorter than its fields.");
            var taken = Rest[..(int)count];
            Rest = Rest[(int)count..];
            return taken;
        }

        public ulong Number(uint size)
        {
            Span<byte> whole = stackalloc byte[sizeof(ulong)];
            Take(size).Span.CopyTo(whole);
            return BinaryPrimitives.ReadUInt64LittleEndian(whole);
        }

        public int Id() => (int)Number(sizeof(ushort));

        public ReadOnlyMemory<byte> Sized(uint lengthBytes) => Take(Number(lengthBytes));

        public string Text() => Encoding.UTF8.GetString(Sized(sizeof(uint)).Span);
    }
}
