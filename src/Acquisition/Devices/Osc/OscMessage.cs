using System.Buffers.Binary;
using System.Text;

namespace VipLive.Acquisition;

/// <summary>The leading arguments of an Open Sound Control message, as far as they are a text and then floats.</summary>
internal sealed record OscMessage(string Address, string? Text, double[] Numbers)
{
    private const int BundleHeaderBytes = 16;
    private const int DeepestBundle = 8;

    /// <summary>The messages of a datagram, in bundles or not. What is damaged is left out.</summary>
    public static List<OscMessage> ReadAll(ReadOnlySpan<byte> datagram)
    {
        List<OscMessage> messages = [];
        Collect(datagram, messages, depth: 0);
        return messages;
    }

    private static void Collect(ReadOnlySpan<byte> packet, List<OscMessage> messages, int depth)
    {
        if (!packet.StartsWith("#bundle\0"u8))
        {
            if (Read(packet) is { } message)
                messages.Add(message);

            return;
        }

        var rest = packet[Math.Min(BundleHeaderBytes, packet.Length)..];
        while (depth < DeepestBundle
            && BinaryPrimitives.TryReadUInt32BigEndian(rest, out var length)
            && length <= rest.Length - sizeof(int))
        {
            Collect(rest.Slice(sizeof(int), (int)length), messages, depth + 1);
            rest = rest[(sizeof(int) + (int)length)..];
        }
    }

    private static OscMessage? Read(ReadOnlySpan<byte> rest)
    {
        if (TakeText(ref rest) is not { } address || TakeText(ref rest) is not [',', .. var tags])
            return null;

        var text = tags.StartsWith('s') ? TakeText(ref rest) : null;
        var floatCount = tags.Skip(text is null ? 0 : 1).TakeWhile(tag => tag == 'f').Count();
        var numbers = new double[Math.Min(floatCount, rest.Length / sizeof(float))];
        for (var index = 0; index < numbers.Length; index++)
            numbers[index] = BinaryPrimitives.ReadSingleBigEndian(rest[(index * sizeof(float))..]);

        return new(address, text, numbers);
    }

    private static string? TakeText(ref ReadOnlySpan<byte> rest)
    {
        var length = rest.IndexOf((byte)0);
        if (length < 0)
            return null;

        var text = Encoding.UTF8.GetString(rest[..length]);
        rest = rest[Math.Min(rest.Length, (length / 4 + 1) * 4)..];
        return text;
    }
}
