using System.Buffers.Binary;
using System.Text;

namespace VipLive.Formats;

/// <summary>Builds MCAP records in memory. A length is left open, and filled in when what it measures has been added.</summary>
internal sealed class McapBuffer
{
    private byte[] bytes = new byte[256];

    public int Length { get; private set; }
    public ReadOnlySpan<byte> Span => bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    /// <summary>Room for this many bytes, which the caller fills.</summary>
    public Span<byte> Extend(int count)
    {
        if (Length + count > bytes.Length)
            Array.Resize(ref bytes, 2 * (Length + count));
        Length += count;
        return bytes.AsSpan(Length - count, count);
    }

    public McapBuffer Bytes(ReadOnlySpan<byte> value)
    {
        value.CopyTo(Extend(value.Length));
        return this;
    }

    public McapBuffer U16(int value) => Number(value, sizeof(ushort));

    public McapBuffer U32(long value) => Number(value, sizeof(uint));

    public McapBuffer U64(long value) => Number(value, sizeof(ulong));

    public McapBuffer Sized(ReadOnlySpan<byte> value) => U32(value.Length).Bytes(value);

    public McapBuffer Text(string value) => Sized(Encoding.UTF8.GetBytes(value));

    /// <summary>Starts a record, whose length is set when the scope is disposed.</summary>
    public Scope Record(McapOpcode opcode) => new(Bytes([(byte)opcode]).U64(0), Length, sizeof(ulong));

    /// <summary>Starts a map or an array.</summary>
    public Scope Collection() => new(U32(0), Length, sizeof(uint));

    private static void Put(long value, Span<byte> target)
    {
        Span<byte> whole = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(whole, value);
        whole[..target.Length].CopyTo(target);
    }

    private McapBuffer Number(long value, int size)
    {
        Put(value, Extend(size));
        return this;
    }

    internal readonly struct Scope(McapBuffer buffer, int start, int lengthBytes) : IDisposable
    {
        public void Dispose() => Put(buffer.Length - start, buffer.bytes.AsSpan(start - lengthBytes, lengthBytes));
    }
}
