using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>WitMotion's two framings, on any transport: 11 bytes with a checksum and one quantity, or 20 bytes with none and all.</summary>
internal sealed class WitMotionDecoder
{
    private const byte Header = 0x55;
    private const byte Acceleration = 0x51;
    private const byte Angles = 0x53;
    private const byte Quaternion = 0x59;
    private const byte Combined = 0x61;
    private const byte Registers = 0x71;
    private const int ShortLength = 11;
    private const int LongLength = 20;

    private Vector3D? force;
    private bool hasAngles;
    private bool isInStep;

    /// <summary>Whether the last frame was of 11 bytes.</summary>
    public bool IsShortFraming { get; private set; }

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
        isInStep = length == Framer.NeedsMore ? isInStep : length == LongLength;
        return length;
    }

    /// <summary>The sample that this frame completes, if any.</summary>
    public DeviceSample? Decode(ReadOnlySpan<byte> frame)
    {
        IsShortFraming = frame.Length == ShortLength;
        switch (frame[1])
        {
            case Combined:
                return new(DeviceSample.FromEuler(Vector(frame, 6) * 180), Force(frame));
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

    /// <summary>
    /// Without a checksum, only the next header shows that a frame is whole. Waiting for it costs a period, so a frame that follows
    /// a good one is taken at once, unless another seems to begin inside it or what has come behind it is no header.
    /// </summary>
    private int MeasureLong(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < LongLength)
            return Framer.NeedsMore;
        if (bytes.Length >= LongLength + 2)
            return StartsLong(bytes[LongLength..]) ? LongLength : Framer.NotAFrame;
        var isDoubtful = bytes.Length > LongLength || bytes[^1] == Header;
        for (var offset = 2; offset < LongLength; offset++)
            isDoubtful |= StartsLong(bytes[offset..]);
        return isInStep && !isDoubtful ? LongLength : Framer.NeedsMore;
    }

    private DeviceSample Complete(Rotation zUpFromSensor)
    {
        var sample = new DeviceSample(zUpFromSensor, force);
        force = null;
        return sample;
    }
}
