using System.Buffers.Binary;

namespace VipLive.Formats;

/// <summary>Xsens's framing: FA, bus, message id, length, payload, checksum. A reply's id is the request's plus one.</summary>
internal static class Xbus
{
    public const byte RequestDeviceId = 0x00;
    public const byte GoToMeasurement = 0x10;
    public const byte GoToConfig = 0x30;
    public const byte Data = 0x36;
    public const byte WakeUp = 0x3E;
    public const byte Error = 0x42;
    public const byte SetTextOutput = 0x8E;
    public const byte SetOutputConfiguration = 0xC0;

    private const byte Preamble = 0xFA;
    private const byte Master = 0xFF;
    private const byte HighestChild = 32;
    private const byte Extended = 0xFF;
    private const int LongestPayload = 8185;

    public static int Measure(ReadOnlySpan<byte> bytes) => Measure(bytes, LongestPayload);

    public static int Measure(ReadOnlySpan<byte> bytes, int longestPayload)
    {
        if (bytes is not [Preamble, ..] or [_, > HighestChild and not Master, ..])
            return Framer.NotAFrame;
        if (bytes.Length < 5 || (bytes[3] == Extended && bytes.Length < 7))
            return Framer.NeedsMore;
        var payloadLength = bytes[3] == Extended ? BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]) : bytes[3];
        if (payloadLength > longestPayload || (bytes[3] == Extended && payloadLength < Extended))
            return Framer.NotAFrame;
        var length = HeaderLength(bytes) + payloadLength + 1;
        if (bytes.Length < length)
            return Framer.NeedsMore;

        // One damaged frame in 256 passes the checksum, and would swallow the good ones that it overlaps.
        var isValid = Framer.Sum(bytes[1..length]) == 0 && (Id(bytes) != Data || MTData2.IsWhole(Payload(bytes[..length])));
        return isValid ? length : Framer.NotAFrame;
    }

    /// <summary>Which device sent it: the master, or one of its sensors, numbered from 1.</summary>
    public static byte Bus(ReadOnlySpan<byte> frame) => frame[1];

    public static byte Id(ReadOnlySpan<byte> frame) => frame[2];

    public static ReadOnlySpan<byte> Payload(ReadOnlySpan<byte> frame) => frame[HeaderLength(frame)..^1];

    /// <param name="payload">At most 254 bytes.</param>
    public static byte[] Build(byte id, params ReadOnlySpan<byte> payload)
    {
        byte[] frame = [Preamble, Master, id, checked((byte)payload.Length), .. payload, 0];
        frame[^1] = (byte)-Framer.Sum(frame.AsSpan(1));
        return frame;
    }

    /// <summary>The payload that asks for these fields, each at a rate.</summary>
    public static byte[] Outputs(params (int Field, int RateHz)[] outputs) =>
        [.. outputs.SelectMany(output => new[] { output.Field >> 8, output.Field, output.RateHz >> 8, output.RateHz })
            .Select(part => (byte)part)];

    private static int HeaderLength(ReadOnlySpan<byte> frame) => frame[3] == Extended ? 6 : 4;
}
