using VipLive.Body;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Acquisition;

/// <summary>
/// One of the four records in a report of SlimeVR's nRF dongle: a type, the tracker's slot, and 14 little-endian bytes.
/// Each property is null where the type does not have it.
/// </summary>
internal readonly ref struct DongleRecord(ReadOnlySpan<byte> record)
{
    public const int Length = 16;

    private readonly ReadOnlySpan<byte> bytes = record;

    private enum Kind : byte
    {
        Info = 0,
        Motion = 1,
        PackedMotionAndBattery = 2,
        Status = 3,
        RotationAndField = 4,
        Button = 6,
        PackedMotionAndButton = 7,
        Pairing = 255,
    }

    public int Slot => bytes[1];

    /// <summary>The address of the tracker that is paired in this slot, whether or not it is switched on.</summary>
    public string? Address => Type == Kind.Pairing
        ? FormattableString.Invariant($"{ReadUInt64LittleEndian(bytes) >> 16:X12}")
        : null;

    public Rotation? ZUpFromSensor => Type switch
    {
        Kind.Motion or Kind.RotationAndField => new(Word(8) / 32768, Word(2) / 32768, Word(4) / 32768, Word(6) / 32768),
        Kind.PackedMotionAndBattery or Kind.PackedMotionAndButton => Unpack(ReadUInt32LittleEndian(bytes[5..])),
        _ => null,
    };

    /// <summary>m/s² in the sensor's axes, without gravity.</summary>
    public Vector3D? FreeAcceleration => Type switch
    {
        Kind.Motion => Vector(10) / 128,
        Kind.PackedMotionAndBattery or Kind.PackedMotionAndButton => Vector(9) / 128,
        _ => null,
    };

    /// <summary>The top bit says that there is a battery. One that is full reads 127.</summary>
    public double? BatteryFraction => Type is Kind.Info or Kind.PackedMotionAndBattery && bytes[2] >= 0x80
        ? Math.Min(1, (bytes[2] & 0x7F) / 100.0)
        : null;

    /// <summary>How often the button was pressed in a row. It stands for a second, and is then 0.</summary>
    public int? PressCount => Type is Kind.Button or Kind.PackedMotionAndButton ? bytes[2] & 3 : null;

    /// <summary>Whether the tracker says that it is disconnected or faulty, rather than good or busy.</summary>
    public bool? IsFaulty => Type == Kind.Status ? bytes[2] is 0 or 3 : null;

    private Kind Type => (Kind)bytes[0];

    /// <summary>The rotation vector in half turns, in 10, 11 and 11 bits.</summary>
    private static Rotation Unpack(uint bits) => Rotation.Exp(
        new Vector3D((bits & 0x3FF) / 512.0 - 1, (bits >> 10 & 0x7FF) / 1024.0 - 1, (bits >> 21) / 1024.0 - 1)
            * Math.PI);

    private double Word(int offset) => ReadInt16LittleEndian(bytes[offset..]);

    private Vector3D Vector(int offset) => new(Word(offset), Word(offset + 2), Word(offset + 4));
}
