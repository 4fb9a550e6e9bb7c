using VipLive.Body;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

/// <summary>Movella DOTs in radio range, with no transport between them and their drivers.</summary>
internal sealed class SimulatedDots(SessionClock clock) : IGattCentral
{
    public List<Sensor> InRange { get; } = [];

    public Task ScanAsync(Action<(string Address, string Name)> report, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public Task<IGattLink> ConnectAsync(string address, CancellationToken cancellation) =>
        InRange.Find(sensor => sensor.Address == address)?.Connect() is { } link
            ? Task.FromResult(link)
            : throw new DeviceException($"{address} is not in range.");

    public Sensor Add(string address, double clockSeconds, double delaySeconds)
    {
        InRange.Add(new(this, clock, address, delaySeconds) { ClockSeconds = clockSeconds });
        return InRange[^1];
    }

    /// <param name="delaySeconds">How long its link takes.</param>
    internal sealed class Sensor(SimulatedDots dots, SessionClock clock, string address, double delaySeconds) : IGattLink
    {
        private readonly Queue<(string, byte[])> notifications = [];
        private readonly byte[] settings = [.. new byte[24], 60, .. new byte[7]];
        private readonly HashSet<string> subscribed = [];
        private string? rootAddress;
        private double leftSeconds;
        private string acknowledgement = "";
        private bool isMeasuring;
        private long sentCount;

        public string Address => address;

        /// <summary>What its clock shows at the session's time 0.</summary>
        public double ClockSeconds { get; set; }

        public bool IsSynchronized { get; set; }
        public bool KnowsMessages { get; set; } = true;
        public bool HearsRoot { get; set; } = true;
        public int RateHz => settings[24];

        /// <summary>What was written to its message characteristic, without the questions for its status.</summary>
        public List<string> Commands { get; } = [];

        public IGattLink Connect()
        {
            if (rootAddress is not null)
            {
                IsSynchronized = HearsRoot && clock.NowSeconds - leftSeconds >= 14;
                acknowledgement = IsSynchronized ? "02 02 03 00 F9" : "02 02 03 07 F2";
                ClockSeconds = IsSynchronized ? dots.InRange.Single(root => root.Address == rootAddress).ClockSeconds : ClockSeconds;
                rootAddress = null;
            }

            return this;
        }

        public bool Has(string characteristic) =>
            Short(characteristic) is "1002" or "2001" or "2002" || (KnowsMessages && Short(characteristic) is "7001" or "7002" or "7003");

        public Task<byte[]> ReadAsync(string characteristic, CancellationToken cancellation) =>
            Task.FromResult<byte[]>(Short(characteristic) == "1002" ? [.. settings] : [.. Hex(acknowledgement), .. new byte[10]]);

        public Task WriteAsync(string characteristic, byte[] value, CancellationToken cancellation)
        {
            if (Short(characteristic) == "2001")
            {
                isMeasuring = value[1] == 1;
                sentCount = (long)Math.Ceiling(clock.NowSeconds * RateHz);
            }
            else if (Short(characteristic) == "1002" && !IsSynchronized)
            {
                settings[24] = value[24];
            }
            else if (Short(characteristic) == "7001")
            {
                Obey(value);
            }
            return Task.CompletedTask;
        }

        public Task SubscribeAsync(string characteristic, CancellationToken cancellation)
        {
            subscribed.Add(Short(characteristic));
            return Task.CompletedTask;
        }

        public async Task<(string Characteristic, byte[] Value)?> ReceiveAsync(double patienceSeconds, CancellationToken cancellation)
        {
            for (var endSeconds = clock.NowSeconds + patienceSeconds; clock.NowSeconds < endSeconds;)
            {
                Advance();
                if (notifications.TryDequeue(out var notification))
                    return notification;
                await Task.Delay(TimeSpan.FromMilliseconds(1), clock.Time, cancellation);
            }

            return null;
        }

        public ValueTask DisposeAsync()
        {
            isMeasuring = false;
            leftSeconds = clock.NowSeconds;
            subscribed.Clear();
            return ValueTask.CompletedTask;
        }

        private static string Short(string characteristic) => characteristic[4..8];

        /// <summary>Delivers what is due. A sample is turned about X by a hundredth of the time at which it was measured.</summary>
        private void Advance()
        {
            for (; (double)sentCount / RateHz is var seconds && seconds + delaySeconds <= clock.NowSeconds; sentCount++)
            {
                if (isMeasuring)
                    Notify("2002", Dot(new(0, Rotation.AboutX(seconds / 100), Vector3D.UnitZ), (long)((ClockSeconds + seconds) * 1e6), 26));
            }
        }

        private void Obey(byte[] message)
        {
            if (message.SequenceEqual(Hex("02 01 08 F5")))
            {
                Notify("7003", [.. Hex(IsSynchronized ? "02 02 51 04 A7" : "02 02 51 09 A2"), .. new byte[10]]);
                return;
            }

            Commands.Add(Convert.ToHexString(message));
            if (message is [2, 1, 2, 0xFB])
                IsSynchronized = false;
            else if (message is [2, 7, 1, .. var root, _] && !IsSynchronized)
                rootAddress = BitConverter.ToString([.. Enumerable.Reverse(root)]).Replace('-', ':');
        }

        private void Notify(string id, byte[] value)
        {
            if (subscribed.Contains(id))
                notifications.Enqueue(($"1517{id}-4947-11e9-8646-d663bd873d93", value));
        }
    }
}
