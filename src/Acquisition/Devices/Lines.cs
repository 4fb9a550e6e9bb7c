using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>Measures for protocols whose frames end at a line break.</summary>
internal static class Lines
{
    private const int LongestBytes = 4096;

    /// <summary>For frames that may hold any other byte.</summary>
    public static int MeasureBinary(ReadOnlySpan<byte> bytes) => Length(bytes.IndexOf((byte)'\n'), bytes.Length);

    /// <summary>CR LF gives a line and an empty one.</summary>
    public static int MeasureText(ReadOnlySpan<byte> bytes) => Length(bytes.IndexOfAny("\r\n"u8), bytes.Length);

    // What has no end is passed on in pieces, which no protocol understands.
    private static int Length(int end, int available) =>
        end is >= 0 and < LongestBytes ? end + 1 : available >= LongestBytes ? LongestBytes : Framer.NeedsMore;
}
