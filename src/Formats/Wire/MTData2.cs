using VipLive.Body;
using VipLive.Sessions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Formats;

/// <summary>What tracking needs from one Xsens data message. Any field may be missing. World vectors are east, north, up.</summary>
internal readonly record struct MTData2(
    Rotation? ZUpFromSensor, Vector3D? Acceleration, Vector3D? FreeAcceleration, uint? TimeTicks, uint? Status)
{
    public const int CounterField = 0x1020;
    public const int TimeField = 0x1060;
    public const int QuaternionField = 0x2010;
    public const int AccelerationField = 0x4020;
    public const int AngularVelocityField = 0x8020;
    public const int MagneticFieldField = 0xC020;
    public const int StatusField = 0xE020;
    public const double TicksPerSecond = 10_000;

    private const int FreeAccelerationField = 0x4030;
    private const int AnglesField = 0x2030;
    private const int ShortStatusField = 0xE010;
    private const uint OrientationValid = 0x2;
    private const uint AccelerationClipped = 0x700;

    public ushort? Counter { get; init; }
    public Vector3D? AngularVelocity { get; init; }

    /// <summary>In the sensor's axes, as a share of the field where it was calibrated.</summary>
    public Vector3D? MagneticField { get; init; }

    public AwindaSnapshot? Snapshot { get; init; }

    public bool IsAwinda => Snapshot is not null;
    public bool IsSettling => (Status & OrientationValid) == 0;

    /// <summary>Whether the fields fill the payload exactly.</summary>
    public static bool IsWhole(ReadOnlySpan<byte> payload)
    {
        while (payload.Length >= 3 && payload.Length >= 3 + payload[2])
            payload = payload[(3 + payload[2])..];
        return payload.IsEmpty;
    }

    /// <param name="payload">One that <see cref="IsWhole"/> accepts.</param>
    public static MTData2 Decode(ReadOnlySpan<byte> payload)
    {
        var message = default(MTData2);
        for (; !payload.IsEmpty; payload = payload[(3 + payload[2])..])
        {
            int id = ReadUInt16BigEndian(payload);
            var data = payload.Slice(3, payload[2]);
            var count = data.Length % Size(id) == 0 ? data.Length / Size(id) : 0;
            message = (id & 0xFFF0) switch
            {
                CounterField when data.Length == 2 => message with { Counter = ReadUInt16BigEndian(data) },
                TimeField when data.Length == 4 => message with { TimeTicks = ReadUInt32BigEndian(data) },
                StatusField when data.Length == 4 => message with { Status = ReadUInt32BigEndian(data) },
                ShortStatusField when data.Length == 1 => message with { Status = message.Status ?? data[0] },
                QuaternionField when count == 4 => message with { ZUpFromSensor = ZUpFromWorld(id) * Quaternion(id, data) },
                AccelerationField when count == 3 => message with { Acceleration = Vector(id, data) },
                FreeAccelerationField when count == 3 => message with { FreeAcceleration = ZUpFromWorld(id) * Vector(id, data) },
                AnglesField when count == 3 => message with
                {
                    ZUpFromSensor =
                        message.ZUpFromSensor ?? ZUpFromWorld(id) * DeviceSample.FromEuler(Vector(id, data)),
                },
                AngularVelocityField when count == 3 => message with { AngularVelocity = Vector(id, data) },
                MagneticFieldField when count == 3 => message with { MagneticField = Vector(id, data) },
                AwindaSnapshot.Field when data.Length >= AwindaSnapshot.Length =>
                    message with { Snapshot = AwindaSnapshot.Decode(data) },
                _ => message,
            };
        }

        return message;
    }

    /// <summary>Null without an orientation. A clipped acceleration is left out.</summary>
    public DeviceSample? ToSample()
    {
        if (ZUpFromSensor is not { } orientation)
            return null;
        var force = Acceleration ?? (orientation.Inverse() * FreeAcceleration + DeviceSample.Gravity(orientation));
        return new(orientation, (Status & AccelerationClipped) > 0 ? null : force, TimeTicks / TicksPerSecond);
    }

    /// <summary>Null without an acceleration and a rate of turn.</summary>
    public DeviceSample? ToRawSample() => (Acceleration, AngularVelocity) is ({ } force, { } angularVelocity)
        ? DeviceSample.FromRaw(force, angularVelocity, MagneticField, TimeTicks / TicksPerSecond)
        : null;

    private static Rotation ZUpFromWorld(int id) => (id & 0xC) switch
    {
        0x4 => new(0, Math.Sqrt(0.5), Math.Sqrt(0.5), 0), // North, east, down.
        0x8 => Rotation.AboutZ(Math.PI / 2), // North, west, up.
        _ => Rotation.Identity,
    };

    private static int Size(int id) => (id & 3) switch { 2 => 6, 3 => 8, _ => 4 };

    private static Rotation Quaternion(int id, ReadOnlySpan<byte> data) =>
        new(Number(id, data, 0), Number(id, data, 1), Number(id, data, 2), Number(id, data, 3));

    private static Vector3D Vector(int id, ReadOnlySpan<byte> data) => new(Number(id, data, 0), Number(id, data, 1), Number(id, data, 2));

    private static double Number(int id, ReadOnlySpan<byte> data, int index)
    {
        var bytes = data[(index * Size(id))..];
        return (id & 3) switch
        {
            0 => ReadSingleBigEndian(bytes),
            1 => ReadInt32BigEndian(bytes) / (double)(1 << 20),
            2 => ReadUInt32BigEndian(bytes) / (double)(1L << 32) + ReadInt16BigEndian(bytes[4..]),
            _ => ReadDoubleBigEndian(bytes),
        };
    }
}
