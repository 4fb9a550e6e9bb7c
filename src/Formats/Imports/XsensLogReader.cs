using VipLive.Sessions;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Reads an Xsens .mtb log: the messages of one MTi, or of an Awinda station and its sensors.</summary>
internal sealed class XsensLogReader(ImuReading reading)
{
    private const byte Configuration = 0x0D;
    private const int EveryPacket = 0xFFFF;

    // A log also holds each sensor's factory data, in messages longer than any that is streamed.
    private const int LongestPayload = 32 * 1024;

    private readonly OrderedDictionary<uint, List<AwindaSnapshot>> snapshots = [];
    private LoggedSamples? oriented;
    private LoggedSamples? raw;
    private byte? bus;
    private double? statedRateHz;

    private double RateHz => reading.RequireRate(statedRateHz);

    public static bool Recognizes(FileHead head) => BinaryLog.Holds(head, Measure);

    public static void Read(ImuReading reading) => new XsensLogReader(reading).Read();

    private static int Measure(ReadOnlySpan<byte> bytes) => Xbus.Measure(bytes, LongestPayload);

    private void Read()
    {
        var damagedCount = BinaryLog.Read(reading.Text.Path, Measure, Take);
        reading.Found.IsUnprocessed = true;
        foreach (var (id, frames) in snapshots)
            Differences(frames).CopyTo(reading.Found.Rows(Invariant($"{id:X8}")), damagedCount);
        if (snapshots.Count == 0)
            (oriented ?? raw ?? throw Unread()).CopyTo(reading.Found.Rows(), damagedCount);
    }

    private InputException Unread() => reading.Fault(
        "This Xsens log holds no sensor's orientation, or acceleration and rate of turn, in a form that is read.",
        "Export it from MT Manager as text, and name that.");

    private void Take(ReadOnlySpan<byte> frame)
    {
        var payload = Xbus.Payload(frame);
        switch (Xbus.Id(frame))
        {
            case Configuration when payload.Length >= 4:
                reading.Found.Tag = Invariant($"{ReadUInt32BigEndian(payload):X8}");
                break;
            case Xbus.SetOutputConfiguration + 1:
                // Pairs of a field and its rate. Packets are counted at the highest.
                for (statedRateHz = null; payload.Length >= 4; payload = payload[4..])
                {
                    if (ReadUInt16BigEndian(payload[2..]) is > 0 and < EveryPacket and var rateHz)
                        statedRateHz = Math.Max(statedRateHz ?? 0, rateHz);
                }

                break;
            case Xbus.Data:
                Take(Xbus.Bus(frame), MTData2.Decode(payload));
                break;
        }
    }

    private void Take(byte from, MTData2 message)
    {
        if (message.Snapshot is { } snapshot)
        {
            if (!snapshots.TryGetValue(snapshot.SensorId, out var frames))
                snapshots[snapshot.SensorId] = frames = [];
            frames.Add(snapshot);
            LoggedSamples.RequireFew(frames.Count, reading.Text.Path);
        }
        else if ((message.ToSample() ?? message.ToRawSample()) is { } sample)
        {
            if (from != (bus ??= from))
                throw Unread();

            var isCounted = message is { TimeTicks: null, Counter: not null };
            ref var samples = ref sample.Raw is null ? ref oriented : ref raw;
            samples ??= new(reading, isCounted ? MTManagerReader.Counted(RateHz) : MTManagerReader.Stamped);
            samples.Add(isCounted ? sample with { DeviceSeconds = message.Counter / RateHz } : sample);
        }
    }

    /// <summary>A record that was lost is sent again later, and one that was not may come twice.</summary>
    private LoggedSamples Differences(List<AwindaSnapshot> frames)
    {
        var counter = new WrappingCounter(1 << 16, 1L << 32);
        var inOrder = frames
            .ConvertAll(frame => (Seconds: counter.Continue(frame.Frame) / RateHz, Snapshot: frame))
            .Distinct()
            .OrderBy(frame => frame.Seconds)
            .ToList();
        var samples = new LoggedSamples(reading, MTManagerReader.Counted(RateHz));
        foreach (var (before, after) in inOrder.Zip(inOrder.Skip(1)))
        {
            samples.Add(after.Snapshot.Since(before.Snapshot, after.Seconds - before.Seconds)
                with
            { DeviceSeconds = after.Seconds });
        }

        return samples;
    }
}
