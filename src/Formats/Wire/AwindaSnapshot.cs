using VipLive.Body;
using VipLive.Sessions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Formats;

/// <summary>
/// What an Xsens MTw sends to its Awinda station: its gyroscope and accelerometer, each integrated since it was
/// switched
/// on, so that a lost frame loses no motion. Neither is levelled, nor has the factory's calibration.
/// </summary>
/// <param name="Frame">The same for all of a station's sensors.</param>
/// <param name="StartFromSensor">The integral of the rate of turn.</param>
/// <param name="Velocity">The integral of specific force in those starting axes, in 1/65536 m/s. It wraps.</param>
internal readonly record struct AwindaSnapshot(
    uint SensorId, uint Frame, Rotation StartFromSensor, (int X, int Y, int Z) Velocity)
{
    /// <summary>With 1 added, it marks a record that is sent again.</summary>
    public const int Field = 0xC810;

    public const int Length = 46;

    public static AwindaSnapshot Decode(ReadOnlySpan<byte> data)
    {
        // The status tells which part of the quaternion is left out. The other three follow it cyclically.
        var missing = (ReadUInt16BigEndian(data[42..]) >> 11) & 3;
        Span<double> parts = stackalloc double[4];
        var squares = 0.0;
        for (var sent = 0; sent < 3; sent++)
        {
            var part = ReadInt32BigEndian(data[(8 + 4 * sent)..]) / (double)(1L << 31);
            parts[(missing + 1 + sent) % 4] = part;
            squares += part * part;
        }

        parts[missing] = Math.Sqrt(Math.Max(0, 1 - squares));
        return new(
            ReadUInt32BigEndian(data),
            ReadUInt32BigEndian(data[4..]),
            new(parts[0], parts[1], parts[2], parts[3]),
            (ReadInt32BigEndian(data[20..]), ReadInt32BigEndian(data[24..]), ReadInt32BigEndian(data[28..])));
    }

    /// <summary>
    /// The mean readings since an earlier frame. The magnetometer's is not calibrated, and is left out.
    /// </summary>
    public DeviceSample Since(AwindaSnapshot earlier, double seconds)
    {
        var gained = new Vector3D(
            Velocity.X - earlier.Velocity.X, Velocity.Y - earlier.Velocity.Y, Velocity.Z - earlier.Velocity.Z) / 65536;
        var turn = (earlier.StartFromSensor.Inverse() * StartFromSensor).Log();
        return DeviceSample.FromRaw(StartFromSensor.Inverse() * gained / seconds, turn / seconds);
    }
}
