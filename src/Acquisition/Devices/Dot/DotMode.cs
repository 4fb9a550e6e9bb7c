using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>One of a Movella DOT's payloads: a microsecond stamp, an orientation, and perhaps more. None names its mode.</summary>
/// <param name="Characteristic">The short number of the one that carries it.</param>
internal sealed record DotMode(byte Number, int Characteristic, bool IsEuler, DotMode.Acceleration Carries, bool HasStatus = false)
{
    public const double WrapSeconds = (1L << 32) * 1e-6;

    private const int AccelerationClipped = 0x7;

    public enum Acceleration
    {
        None,

        /// <summary>In the sensor's axes, with gravity.</summary>
        Raw,

        /// <summary>In the world's axes, without gravity.</summary>
        Free,
    }

    /// <summary>The modes to ask for, best first. Older firmware lacks some.</summary>
    public static IReadOnlyList<DotMode> All { get; } =
    [
        new(26, 0x2002, IsEuler: false, Acceleration.Raw),
        new(2, 0x2003, IsEuler: false, Acceleration.Free, HasStatus: true),
        new(22, 0x2003, IsEuler: true, Acceleration.Free),
        new(5, 0x2004, IsEuler: false, Acceleration.None),
        new(4, 0x2004, IsEuler: true, Acceleration.None),
    ];

    private int OrientationEnd => IsEuler ? 16 : 20;

    /// <summary>Whether the link has cut off the acceleration.</summary>
    public bool IsCut(ReadOnlySpan<byte> payload) => Carries != Acceleration.None && payload.Length < OrientationEnd + 12;

    /// <summary>Null if the payload is too short even for its orientation.</summary>
    public DeviceSample? Decode(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < OrientationEnd)
            return null;
        var orientation = IsEuler
            ? DeviceSample.FromEuler(Vector(payload[4..]))
            : new Rotation(Float(payload[4..]), Float(payload[8..]), Float(payload[12..]), Float(payload[16..]));
        var rest = payload[OrientationEnd..];
        var isClipped = HasStatus && rest.Length > 12 && (rest[12] & AccelerationClipped) != 0;
        Vector3D? force = Carries == Acceleration.None || IsCut(payload) || isClipped ? null : Vector(rest);
        if (Carries == Acceleration.Free)
            force = orientation.Inverse() * force + DeviceSample.Gravity(orientation);
        return new(orientation, force, BinaryPrimitives.ReadUInt32LittleEndian(payload) * 1e-6);
    }

    private static double Float(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadSingleLittleEndian(bytes);

    private static Vector3D Vector(ReadOnlySpan<byte> bytes) => new(Float(bytes), Float(bytes[4..]), Float(bytes[8..]));
}
