namespace VipLive.Acquisition;

/// <summary>Sorts the reports of SlimeVR's nRF dongles by tracker. It has no transport. Safe for any thread.</summary>
/// <param name="wanted">The session's sensors by address.</param>
/// <param name="adopt">Offered each other tracker's address. Null leaves the tracker unread.</param>
internal sealed class DongleTrackers(
    SessionClock clock, IReadOnlyDictionary<string, SlimeSensor> wanted, Func<string, SlimeSensor?>? adopt = null)
{
    private const double LostSeconds = 3;
    private const double HandoverSeconds = 0.6;
    private const int MostStrangersNamed = 4;

    private readonly Lock gate = new();
    private readonly Dictionary<(string Dongle, int Slot), string> addresses = [];
    private readonly Dictionary<string, Tracker> trackers = [];

    public void Receive(string dongle, ReadOnlySpan<byte> report)
    {
        lock (gate)
        {
            // Records have no mark, so in a report of another length there is no telling where one begins.
            if (report.Length % DongleRecord.Length != 0)
            {
                foreach (var tracker in trackers.Values.Where(tracker => tracker.Dongle == dongle))
                    tracker.Sensor.Feed.CountGarbage();
                return;
            }

            for (; !report.IsEmpty; report = report[DongleRecord.Length..])
                Read(dongle, new(report[..DongleRecord.Length]));
        }
    }

    /// <summary>Called a hundred times a second.</summary>
    public void Advance()
    {
        lock (gate)
        {
            foreach (var tracker in trackers.Values)
            {
                if (clock.NowSeconds - tracker.HeardSeconds <= LostSeconds)
                    tracker.Sensor.Advance(tracker.HeardSeconds);
                else if (tracker.Sensor.Feed.IsStreaming)
                    tracker.Sensor.Stop("The tracker has gone silent. Move it to wake it, and check its battery.");
            }
        }
    }

    /// <summary>Forgets a dongle's slots, which the next one in its place may fill otherwise.</summary>
    public void Unplug(string dongle, string reason)
    {
        lock (gate)
        {
            foreach (var slot in addresses.Keys.Where(slot => slot.Dongle == dongle).ToList())
                addresses.Remove(slot);
            foreach (var (address, tracker) in trackers.Where(entry => entry.Value.Dongle == dongle).ToList())
            {
                trackers.Remove(address);
                tracker.Sensor.Stop(reason);
            }
        }
    }

    /// <summary>Tells each of the session's sensors that no dongle knows why it is waiting.</summary>
    /// <param name="trouble">What is wrong with the dongles, if anything.</param>
    public void ReportUnpaired(string? trouble)
    {
        lock (gate)
        {
            var strangers = addresses.Values.Except(wanted.Keys).Order(StringComparer.Ordinal).Take(MostStrangersNamed);
            var others = strangers.Any() ? $" Paired, but not in the session: {string.Join(", ", strangers)}." : "";
            foreach (var address in wanted.Keys.Except(trackers.Keys))
                wanted[address].Stop(trouble ?? $"{address} is not paired with a dongle here. Pair it.{others}");
        }
    }

    private void Read(string dongle, DongleRecord record)
    {
        if (record.Address is { } paired)
        {
            addresses[(dongle, record.Slot)] = paired;
            if (!trackers.ContainsKey(paired)
                && (wanted.GetValueOrDefault(paired) ?? adopt?.Invoke(paired)) is { } sensor)
            {
                trackers[paired] = new(sensor) { Dongle = dongle };
                sensor.Stop("The tracker is paired, but sends nothing. Switch it on, or move it to wake it.");
            }

            return;
        }

        if (!addresses.TryGetValue((dongle, record.Slot), out var address)
            || !trackers.TryGetValue(address, out var tracker))
        {
            return;
        }

        // A tracker on a cable sends everything by radio too.
        if (tracker.Dongle != dongle && clock.NowSeconds - tracker.HeardSeconds < HandoverSeconds)
            return;
        tracker.Dongle = dongle;
        tracker.HeardSeconds = clock.NowSeconds;
        tracker.Read(record);
    }

    private sealed class Tracker(SlimeSensor sensor)
    {
        private int? pressCount;

        public SlimeSensor Sensor => sensor;
        public required string Dongle { get; set; }
        public double HeardSeconds { get; set; } = double.NegativeInfinity;

        public void Read(DongleRecord record)
        {
            // Records have no numbers, so nothing shows that one was lost.
            sensor.Feed.CountPacket(lostBefore: 0);
            if (record.ZUpFromSensor is { } zUpFromSensor)
                sensor.Add(zUpFromSensor, record.FreeAcceleration);
            if (record.BatteryFraction is { } fraction)
                sensor.Feed.ReportBattery(fraction);
            if (record.IsFaulty == true)
                sensor.Stop("The tracker reports a fault. Restart it.");

            // A press that stood when the tracker was first heard was not meant for us.
            if (record.PressCount is 1 or 2 && pressCount is not null && record.PressCount != pressCount)
                sensor.Ask(record.PressCount == 1 ? Gesture.ResetHeading : Gesture.Calibrate);
            pressCount = record.PressCount ?? pressCount;
        }
    }
}
