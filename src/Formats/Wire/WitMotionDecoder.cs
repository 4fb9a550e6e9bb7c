using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// WitMotion's framings, on any transport: 11 bytes with a checksum and one quantity, or 20 bytes with none and all.
/// Models with a memory card add the date and time to those, which makes 28.
/// </summary>
internal sealed class WitMotionDecoder
{
    /// <summary>A stamp is the time of day, since a clock that was never set has no valid date.</summary>
    public const double WrapSeconds = 86_400;

    private const byte Header = 0x55;
    private const byte Clock = 0x50;
    private const byte Acceleration = 0x51;
    private const byte Angles = 0x53;
    private const byte Quaternion = 0x59;
    private const byte Combined = 0x61;
    private const byte Registers = 0x71;
    private const int ShortLength = 11;
    private const int LongLength = 20;
    private const int DatedLength = 28;

    private Vector3D? force;
    private bool hasAngles;
    private bool isInStep;
    private int? combinedLength;

    /// <summary>Whether the last frame was of 11 bytes.</summary>
    public bool IsShortFraming { get; private set; }

    /// <summary>
    /// The time of day in the last 11-byte frame that gave one. It comes before the rest of its sample.
    /// </summary>
    public double? ClockSeconds { get; private set; }

    /// <summary>
    /// What to put after a stream's last byte, since only the next header shows that a frame is whole.
    /// </summary>
    public static ReadOnlySpan<byte> Closing => [Header, Combined];

    public int Measure(ReadOnlySpan<byte> bytes)
    {
        var length = bytes switch
        {
            [Header] => Framer.NeedsMore,
            [Header, >= 0x50 and <= 0x5F, ..] when bytes.Length < ShortLength => Framer.NeedsMore,
            [Header, >= 0x50 and <= 0x5F, ..] when Framer.Sum(bytes[..10]) == bytes[10] => ShortLength,
            [Header, Combined or Registers, ..] => MeasureLong(bytes),
            _ => Framer.NotAFrame,
        };
        isInStep = length == Framer.NeedsMore ? isInStep : length >= LongLength;
        if (length > 0 && bytes[1] == Combined)
            combinedLength = length;
        return length;
    }

    /// <summary>The sample that this frame completes, if any.</summary>
    public DeviceSample? Decode(ReadOnlySpan<byte> frame)
    {
        IsShortFraming = frame.Length == ShortLength;
        switch (frame[1])
        {
            case Combined:
                return new(
                    DeviceSample.FromEuler(Vector(frame, 6) * 180), Force(frame), TimeOfDay(frame[LongLength..]));
            case Clock:
                ClockSeconds = TimeOfDay(frame[2..]);
                return null;
            case Acceleration:
                force = Force(frame);
                return null;
            case Angles:
                hasAngles = true;
                return Complete(DeviceSample.FromEuler(Vector(frame, 0) * 180));
            case Quaternion when !hasAngles:
                return Complete(new(Word(frame, 0), Word(frame, 1), Word(frame, 2), Word(frame, 3)));
            default:
                return null;
        }
    }

    private static bool StartsLong(ReadOnlySpan<byte> bytes) => bytes is [Header, Combined or Registers, ..];

    private static double Word(ReadOnlySpan<byte> frame, int index) =>
        BinaryPrimitives.ReadInt16LittleEndian(frame[(2 + 2 * index)..]) / 32768.0;

    private static Vector3D Vector(ReadOnlySpan<byte> frame, int first) =>
        new(Word(frame, first), Word(frame, first + 1), Word(frame, first + 2));

    private static Vector3D Force(ReadOnlySpan<byte> frame) => Vector(frame, 0) * (16 * ImuSample.GravityMetersPerSecondSquared);

    /// <summary>In seconds. Null unless the bytes begin with what can be a date and a time.</summary>
    private static double? TimeOfDay(ReadOnlySpan<byte> bytes) =>
        bytes is [< 100, <= 12, <= 31, var hour, var minute, var second, var low, var high, ..]
        && (hour, minute, second, 256 * high + low) is ( < 24, < 60, < 60, < 1000 and var milliseconds)
            ? 3600 * hour + 60 * minute + second + milliseconds / 1000.0
            : null;

    private static bool HasHeaderInside(ReadOnlySpan<byte> frame) =>
        frame[2..].IndexOf([Header, Combined]) >= 0 || frame[2..].IndexOf([Header, Registers]) >= 0;

    /// <summary>
    /// Without a checksum, only the next header shows that a frame is whole. Waiting for it costs a period, so a frame
    /// of the usual length that follows a good one is taken at once, unless another seems to begin inside it.
    /// </summary>
    private int MeasureLong(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < LongLength)
            return Framer.NeedsMore;
        if (StartsLong(bytes[LongLength..]))
            return LongLength;

        var usualLength = bytes[1] == Registers ? LongLength : combinedLength;
        var length = bytes[1] == Registers || (bytes.Length == LongLength && usualLength == LongLength)
            ? LongLength
            : DatedLength;
        if (bytes.Length < length)
            return Framer.NeedsMore;

        // The stump of a 20-byte frame and the whole one behind it can add up to 28.
        var isDoubtful = HasHeaderInside(bytes[..length]);
        if (length == DatedLength
            && (TimeOfDay(bytes[LongLength..]) is null || (isDoubtful && usualLength == LongLength)))
        {
            return Framer.NotAFrame;
        }

        if (bytes.Length >= length + 2)
            return StartsLong(bytes[length..]) ? length : Framer.NotAFrame;
        isDoubtful |= bytes.Length > length || bytes[^1] == Header;
        return isInStep && length == usualLength && !isDoubtful ? length : Framer.NeedsMore;
    }

    private DeviceSample Complete(Rotation zUpFromSensor)
    {
        var sample = new DeviceSample(zUpFromSensor, force);
        force = null;
        return sample;
    }
}
