using System.Buffers;
using System.Buffers.Binary;
using Google.Protobuf;
using VipLive.Acquisition.Bridge;

namespace VipLive.Acquisition;

/// <summary>A frame is a little-endian length, which counts its own four bytes, and then one message.</summary>
internal static class BridgeFrames
{
    private const int LargestBytes = 1024;
    private const int ReadBytes = 65536;

    public static void Write(IBufferWriter<byte> output, Envelope message)
    {
        BinaryPrimitives.WriteInt32LittleEndian(output.GetSpan(sizeof(int)), sizeof(int) + message.CalculateSize());
        output.Advance(sizeof(int));
        message.WriteTo(output);
    }

    /// <summary>Hands over the whole frames of each read together, until the stream ends.</summary>
    /// <exception cref="IOException">The stream broke, or holds something else.</exception>
    public static async Task ReadAsync(Stream stream, Action<List<Envelope>> take, CancellationToken cancellation)
    {
        var buffer = new byte[ReadBytes];
        List<Envelope> messages = [];
        var count = 0;
        while (await stream.ReadAsync(buffer.AsMemory(count), cancellation) is > 0 and var read)
        {
            ReadOnlySpan<byte> rest = buffer.AsSpan(0, count + read);
            while (BinaryPrimitives.TryReadInt32LittleEndian(rest, out var length))
            {
                if (length is < sizeof(int) or > LargestBytes)
                    throw new IOException($"It sent a frame of {(uint)length} bytes.");

                if (rest.Length < length)
                    break;

                messages.Add(Envelope.Parser.ParseFrom(rest[sizeof(int)..length]));
                rest = rest[length..];
            }

            rest.CopyTo(buffer);
            count = rest.Length;
            take(messages);
            messages.Clear();
        }
    }
}
