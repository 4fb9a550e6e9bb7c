using VipLive.Body;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Acquisition;

/// <summary>The conversation with one SlimeVR tracker or owoTrack phone, from its handshake on. Numbers are big-endian.</summary>
/// <param name="findSensor">The sensor with this number, or null if nobody wants it.</param>
/// <param name="send">Sends the tracker a datagram.</param>
internal sealed class SlimeTracker(uint protocol, SessionClock clock, Func<int, SlimeSensor?> findSensor, Action<byte[]> send)
{
    public const int HeaderLength = 12;

    private const double PingSeconds = 0.5;
    private const double QuietPingSeconds = 0.1;
    private const uint FirstProtocolWithAlignedAcceleration = 22;

    private readonly Dictionary<int, SlimeSensor?> sensors = [];
    private ulong lastNumber;
    private double pingedSeconds = clock.NowSeconds;
    private double heartbeatSeconds = clock.NowSeconds;
    private byte pingCount;

    private enum Packet : uint
    {
        Rotation = 1,
        Acceleration = 4,
        Ping = 10,
        Battery = 12,
        Error = 14,
        SensorInfo = 15,
        SecondRotation = 16,
        RotationData = 17,
        UserAction = 21,
        Features = 22,
        RotationAndAcceleration = 23,
        Button = 60,
        Bundle = 100,
        CompactBundle = 101,
    }

    public double HeardSeconds { get; private set; } = clock.NowSeconds;

    public IEnumerable<SlimeSensor> Sensors => sensors.Values.OfType<SlimeSensor>();

    public SlimeSensor? Sensor(int number) => sensors.TryGetValue(number, out var known) ? known : sensors[number] = findSensor(number);

    /// <summary>Leaves a sensor to another tracker, if it is one of this one's.</summary>
    public void Release(SlimeSensor sensor)
    {
        foreach (var (number, _) in sensors.Where(entry => entry.Value == sensor).ToList())
            sensors[number] = null;
    }

    public void Receive(ReadOnlySpan<byte> datagram)
    {
        if (datagram.Length < HeaderLength)
        {
            CountGarbage();
            return;
        }

        // An overtaken packet is stale. It is no sign of life either, so a damaged number cannot lock the tracker out for good.
        var type = (Packet)ReadUInt32BigEndian(datagram);
        var number = ReadUInt64BigEndian(datagram[4..]);
        if (number != 0 && number <= lastNumber)
            return;
        if (number != 0)
        {
            foreach (var sensor in Sensors)
                sensor.Feed.CountPacket(lostBefore: lastNumber > 0 ? number - lastNumber - 1 : 0);
        }

        lastNumber = Math.Max(number, lastNumber);
        HeardSeconds = clock.NowSeconds;
        var body = datagram[HeaderLength..];
        if (!(type is Packet.Bundle or Packet.CompactBundle ? ReadBundle(body, isCompact: type == Packet.CompactBundle) : Read(type, body)))
            CountGarbage();
    }

    public void Stop(string reason)
    {
        foreach (var sensor in Sensors.Where(sensor => sensor.Feed.IsStreaming))
            sensor.Stop(reason);
    }

    public void Advance()
    {
        const byte Heartbeat = 1;
        var nowSeconds = clock.NowSeconds;
        foreach (var sensor in Sensors)
            sensor.Advance(HeardSeconds);
        if (nowSeconds - heartbeatSeconds >= PingSeconds)
        {
            heartbeatSeconds = nowSeconds;
            send(Build(Heartbeat));
        }

        if (nowSeconds - pingedSeconds >= (Sensors.Any(sensor => sensor.IsQuiet) ? QuietPingSeconds : PingSeconds))
        {
            pingedSeconds = nowSeconds;
            send(Build((byte)Packet.Ping, 0, 0, 0, ++pingCount));
        }
    }

    private static byte[] Build(byte type, params ReadOnlySpan<byte> body) => [0, 0, 0, type, 0, 0, 0, 0, 0, 0, 0, 0, .. body];

    private static double Number(ReadOnlySpan<byte> bytes, int index) => ReadSingleBigEndian(bytes[(4 * index)..]);

    private static double Word(ReadOnlySpan<byte> bytes, int index) => ReadInt16BigEndian(bytes[(2 * index)..]) / 32768.0;

    private static Rotation Quaternion(ReadOnlySpan<byte> bytes) =>
        new(Number(bytes, 3), Number(bytes, 0), Number(bytes, 1), Number(bytes, 2));

    private bool ReadBundle(ReadOnlySpan<byte> body, bool isCompact)
    {
        var (lengthSize, typeSize, isWhole) = isCompact ? (1, 1, true) : (2, 4, true);
        while (body.Length >= lengthSize)
        {
            var length = isCompact ? body[0] : ReadUInt16BigEndian(body);
            if (lengthSize + length > body.Length)
                return false;
            var packet = body.Slice(lengthSize, length);
            body = body[(lengthSize + length)..];
            if (!packet.IsEmpty)
                isWhole &= length >= typeSize && Read((Packet)(isCompact ? packet[0] : ReadUInt32BigEndian(packet)), packet[typeSize..]);
        }

        return isWhole && body.IsEmpty;
    }

    /// <summary>False if the packet is cut short. Unknown types are skipped.</summary>
    private bool Read(Packet type, ReadOnlySpan<byte> body)
    {
        switch (type)
        {
            case Packet.Rotation or Packet.SecondRotation when body.Length >= 16:
                Sensor(type == Packet.Rotation ? 0 : 1)?.AddRotation(Quaternion(body));
                return true;
            case Packet.RotationData when body.Length >= 18:
                if (body[1] == 1)
                    Sensor(body[0])?.AddRotation(Quaternion(body[2..]));
                return true;
            case Packet.Acceleration when body.Length >= 12:
                Sensor(body.Length > 12 ? body[12] : 0)
                    ?.AddAcceleration(Aligned(new(Number(body, 0), Number(body, 1), Number(body, 2))));
                return true;
            case Packet.RotationAndAcceleration when body.Length >= 15:
                var words = body[1..];
                Sensor(body[0])?.Add(
                    new(Word(words, 3), Word(words, 0), Word(words, 1), Word(words, 2)),
                    Aligned(new Vector3D(Word(words, 4), Word(words, 5), Word(words, 6)) * 256));
                return true;
            case Packet.Battery when body.Length >= 4:
                foreach (var sensor in Sensors)
                    sensor.Feed.ReportBattery(Number(body, body.Length >= 8 ? 1 : 0));
                return true;
            case Packet.SensorInfo when body.Length >= 2:
                send([0, 0, 0, (byte)Packet.SensorInfo, body[0], body[1]]);
                if (Sensor(body[0]) is { } described && body[1] != 1)
                    described.Stop("The tracker says that this sensor is off or faulty. Check its wiring, and restart it.");
                return true;
            case Packet.Error when body.Length >= 2:
                Sensor(body[0])?.Stop(FormattableString.Invariant($"The tracker reports error {body[1]} of this sensor. Restart it."));
                return true;
            case Packet.UserAction when body.Length >= 1:
                // 2 is a full reset, 3 a yaw reset and 4 a mounting reset.
                if (body[0] is >= 2 and <= 4)
                    Sensors.FirstOrDefault()?.Ask(body[0] == 3 ? Gesture.ResetHeading : Gesture.Calibrate);
                return true;
            case Packet.Button:
                Sensors.FirstOrDefault()?.Ask(Gesture.ResetHeading);
                return true;
            case Packet.Features:
                send(Build((byte)Packet.Features, 0b11)); // Both kinds of bundle.
                return true;
            default:
                return type == Packet.Ping || !Enum.IsDefined(type);
        }
    }

    /// <summary>Older firmware gives the acceleration a quarter turn about Z from the axes of its rotation.</summary>
    private Vector3D Aligned(Vector3D free) =>
        protocol < FirstProtocolWithAlignedAcceleration ? new(free.Y, -free.X, free.Z) : free;

    private void CountGarbage()
    {
        foreach (var sensor in Sensors)
            sensor.Feed.CountGarbage();
    }
}
