using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

/// <summary>The devices' side of each protocol, written apart from the decoders.</summary>
internal static class Wire
{
    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] Big(long value, int size) => [.. Enumerable.Range(1, size).Select(place => (byte)(value >> (8 * (size - place))))];

    public static byte[] Little(long value, int size) => [.. Enumerable.Reverse(Big(value, size))];

    public static byte[] BigFloats(params double[] values) =>
        [.. values.SelectMany(value => Big(BitConverter.SingleToInt32Bits((float)value), 4))];

    public static double[] Parts(Rotation rotation) => [rotation.W, rotation.X, rotation.Y, rotation.Z];

    public static double[] Parts(Vector3D vector) => [vector.X, vector.Y, vector.Z];

    public static Vector3D FreeInWorld(ImuSample sample) => sample.ZUpFromSensor * sample.SpecificForce!.Value - new Vector3D(0, 0, 9.81);

    public static byte[] XbusFrame(int id, params byte[] payload)
    {
        byte[] body = [0xFF, (byte)id, .. payload.Length < 255 ? Big(payload.Length, 1) : [0xFF, .. Big(payload.Length, 2)], .. payload];
        return [0xFA, .. body, (byte)(256 - body.Sum(value => value) % 256)];
    }

    /// <summary>The id's low bits choose the precision.</summary>
    public static byte[] XsensField(int id, params double[] values)
    {
        byte[] data =
        [
            .. values.SelectMany(value => (id & 3) switch
            {
                0 => BigFloats(value),
                1 => Big((long)Math.Round(value * 1048576), 4),
                2 => [.. Big((long)((value - Math.Floor(value)) * 4294967296), 4), .. Big((long)Math.Floor(value), 2)],
                _ => Big(BitConverter.DoubleToInt64Bits(value), 8),
            }),
        ];
        return [.. Big(id, 2), (byte)data.Length, .. data];
    }

    /// <param name="format">Precision and world, as the low four bits of an id.</param>
    public static byte[] Xsens(ImuSample sample, long ticks, int format = 0, bool isFree = false)
    {
        var worldFromEnu = Rotation.FromMatrix((format & 0xC) switch
        {
            4 => new(Vector3D.UnitY, Vector3D.UnitX, -Vector3D.UnitZ),
            8 => new(Vector3D.UnitY, -Vector3D.UnitX, Vector3D.UnitZ),
            _ => Matrix3.Identity,
        });
        var acceleration = isFree
            ? XsensField(0x4030 | format, Parts(worldFromEnu * FreeInWorld(sample)))
            : XsensField(0x4020 | format, Parts(sample.SpecificForce!.Value));
        var orientation = XsensField(0x2010 | format, Parts(worldFromEnu * sample.ZUpFromSensor));
        return XbusFrame(0x36, [.. Hex("1060 04"), .. Big(ticks, 4), .. orientation, .. acceleration, .. Hex("E020 04 00000003")]);
    }

    public static byte[] Dot(ImuSample sample, long microseconds, int mode)
    {
        double[] values = [.. Parts(sample.ZUpFromSensor), .. Parts(mode == 26 ? sample.SpecificForce!.Value : FreeInWorld(sample))];
        byte[] payload =
            [.. Little(microseconds, 4), .. values.SelectMany(value => Little(BitConverter.SingleToInt32Bits((float)value), 4))];
        Array.Resize(ref payload, mode == 26 ? 63 : 40);
        return payload;
    }

    public static byte[] WitFrame(byte type, params double[] fractions)
    {
        byte[] frame = [0x55, type, .. Words(fractions), .. new byte[8 - 2 * fractions.Length]];
        return [.. frame, (byte)frame.Sum(value => value)];
    }

    public static byte[] WitShort(ImuSample sample) =>
        [.. WitFrame(0x51, WitForce(sample)), .. WitFrame(0x52), .. WitFrame(0x53, WitAngles(sample.ZUpFromSensor))];

    public static byte[] WitLong(ImuSample sample) =>
        [0x55, 0x61, .. Words([.. WitForce(sample), 0, 0, 0, .. WitAngles(sample.ZUpFromSensor)])];

    public static byte[] WitDated(ImuSample sample, double clockSeconds)
    {
        var time = new DateTime(2026, 6, 22).AddMilliseconds(Math.Round(1000 * clockSeconds));
        int[] date = [time.Year - 2000, time.Month, time.Day, time.Hour, time.Minute, time.Second];
        return [.. WitLong(sample), .. date.Select(part => (byte)part), .. Little(time.Millisecond, 2)];
    }

    public static byte[] Slime(int type, long number, params byte[] body) => [.. Big(type, 4), .. Big(number, 8), .. body];

    public static byte[] SlimeHandshake(int protocol, string mac, string firmware = "0.6.0") => Slime(
        3,
        0,
        [.. new byte[24], .. Big(protocol, 4), (byte)firmware.Length, .. Encoding.ASCII.GetBytes(firmware), .. Hex(mac.Replace(':', ' '))]);

    public static byte[] SlimeQuaternion(Rotation rotation) => BigFloats(rotation.X, rotation.Y, rotation.Z, rotation.W);

    /// <summary>Without gravity, in the sensor's axes, which old firmware turns a quarter about Z.</summary>
    public static Vector3D SlimeAcceleration(ImuSample sample, int protocol) =>
        Rotation.AboutZ(protocol < 22 ? Math.PI / 2 : 0) * (sample.ZUpFromSensor.Inverse() * FreeInWorld(sample));

    public static byte[] SlimeBundle(ImuSample sample, long number, int protocol, byte sensor = 0) => Slime(100, number, [
        .. Big(23, 2), .. Big(17, 4), sensor, 1, .. SlimeQuaternion(sample.ZUpFromSensor), 0,
        .. Big(17, 2), .. Big(4, 4), .. BigFloats(Parts(SlimeAcceleration(sample, protocol))), sensor]);

    public static byte[] SlimeCompactBundle(ImuSample sample, long number, int protocol, byte sensor = 0)
    {
        var rotation = sample.ZUpFromSensor;
        double[] fractions = [rotation.X, rotation.Y, rotation.Z, rotation.W, .. Parts(SlimeAcceleration(sample, protocol) / 256)];
        return Slime(101, number, [16, 23, sensor, .. Words(fractions).Chunk(2).SelectMany(Enumerable.Reverse)]);
    }

    public static uint SlimeType(byte[] datagram) => BinaryPrimitives.ReadUInt32BigEndian(datagram);

    public static byte[] DonglePairing(int slot, string address) =>
        [0xFF, (byte)slot, .. Enumerable.Reverse(Hex(address)), .. new byte[8]];

    /// <summary>A record of type 1, 2, 4 or 7. The firmware truncates where it packs a rotation.</summary>
    /// <param name="extra">The battery in type 2, and the button in type 7.</param>
    public static byte[] DongleMotion(int type, int slot, ImuSample sample, byte extra = 0)
    {
        var rotation = sample.ZUpFromSensor;
        var acceleration = Words(Parts(SlimeAcceleration(sample, protocol: 22) / 256));
        if (type is 1 or 4)
        {
            var precise = Words([rotation.X, rotation.Y, rotation.Z, rotation.W]);
            return [(byte)type, (byte)slot, .. precise, .. type == 1 ? acceleration : Words([0.01, 0, -0.01])];
        }

        var axis = new Vector3D(rotation.X, rotation.Y, rotation.Z) * (rotation.W < 0 ? -1 : 1);
        var map = axis * (Math.Atan2(axis.Length, Math.Abs(rotation.W)) / (Math.PI / 2) / Math.Max(axis.Length, 1e-9));
        static long Bits(double part, int count) => Math.Min((long)((part + 1) / 2 * (1 << count)), (1 << count) - 1);
        var packed = Bits(map.X, 10) | Bits(map.Y, 11) << 10 | Bits(map.Z, 11) << 21;
        return [(byte)type, (byte)slot, extra, 0, 0, .. Little(packed, 4), .. acceleration, 52];
    }

    public static byte[] XImu3(char letter, long microseconds, bool isText, params double[] values)
    {
        if (isText)
        {
            var numbers = values.Select(value => value.ToString("F6", CultureInfo.InvariantCulture));
            return Encoding.ASCII.GetBytes(
                FormattableString.Invariant($"{letter},{microseconds},{string.Join(',', numbers)}\r\n"));
        }

        var body = Little(microseconds, 8).Concat(values.SelectMany(value => Enumerable.Reverse(BigFloats(value))));
        static byte[] Stuff(byte value) => value switch { 0x0A => [0xDB, 0xDC], 0xDB => [0xDB, 0xDD], _ => [value] };
        return [(byte)(0x80 + letter), .. body.SelectMany(Stuff), 0x0A];
    }

    /// <summary>The values of a sketch that prints micros(), a quaternion and m/s².</summary>
    public static string[] SketchValues(ImuSample sample, long microseconds) =>
    [
        ((uint)microseconds).ToString(CultureInfo.InvariantCulture),
        .. Parts(sample.ZUpFromSensor).Concat(Parts(sample.SpecificForce!.Value))
            .Select(value => value.ToString("F4", CultureInfo.InvariantCulture)),
    ];

    private static byte[] Words(double[] fractions) =>
        [.. fractions.SelectMany(fraction => Little((long)Math.Clamp(Math.Round(fraction * 32768), -32768, 32767), 2))];

    private static double[] WitForce(ImuSample sample) => Parts(sample.SpecificForce!.Value / (16 * 9.81));

    private static double[] WitAngles(Rotation rotation)
    {
        var matrix = rotation.Normalized().ToMatrix();
        var roll = Math.Atan2(matrix.Row2.Y, matrix.Row2.Z);
        var yaw = Math.Atan2(matrix.Row1.X, matrix.Row0.X);
        return [roll / Math.PI, -Math.Asin(Math.Clamp(matrix.Row2.X, -1, 1)) / Math.PI, yaw / Math.PI];
    }
}
