using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Formats;

/// <summary>Reads from the summary at the end of an MCAP file, without going through its messages.</summary>
internal static class McapSummary
{
    private const int FooterBytes = Mcap.PrefixBytes + 2 * sizeof(ulong) + sizeof(uint);

    // In the statistics, the first and the last time follow six counts.
    private const int TimesOffset = sizeof(ulong) + sizeof(ushort) + 4 * sizeof(uint);

    /// <summary>From the first message to the last. Null if the file was not closed, or has no statistics.</summary>
    public static double? DurationSeconds(Stream stream)
    {
        Span<byte> bytes = stackalloc byte[Mcap.PrefixBytes + TimesOffset + 2 * sizeof(ulong)];
        var footerStart = stream.Length - Mcap.Magic.Length - FooterBytes;
        if (!TryRead(stream, footerStart, bytes[..(FooterBytes + Mcap.Magic.Length)])
            || !bytes[FooterBytes..].StartsWith(Mcap.Magic))
        {
            return null;
        }

        for (var start = ReadInt64LittleEndian(bytes[Mcap.PrefixBytes..]); start > 0 && TryRead(stream, start, bytes);)
        {
            if (bytes[0] == (byte)McapOpcode.Statistics)
            {
                var times = bytes[(Mcap.PrefixBytes + TimesOffset)..];
                return Math.Max(0, ReadInt64LittleEndian(times[sizeof(ulong)..]) - ReadInt64LittleEndian(times)) / 1e9;
            }

            start += Mcap.PrefixBytes + (long)Math.Min(ReadUInt64LittleEndian(bytes[1..]), (ulong)stream.Length);
        }

        return null;
    }

    private static bool TryRead(Stream stream, long start, Span<byte> bytes)
    {
        if (start < 0 || start > stream.Length - bytes.Length)
            return false;
        stream.Position = start;
        stream.ReadExactly(bytes);
        return true;
    }
}
