using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// One sensor's samples as a binary log has them, where a stamp may be damaged, sent twice or absent.
/// </summary>
/// <param name="clock">The clock that stamped them.</param>
internal sealed class LoggedSamples(ImuReading reading, FileClock clock)
{
    private const double StraySeconds = 1;

    private readonly List<DeviceSample> samples = [];
    private readonly WrappingCounter counter = new([.. clock.WrapsSeconds]);
    private readonly SourceLocation location = new(reading.Text.Path);

    public int Count => samples.Count;

    public static void RequireFew(int count, string path)
    {
        if (count > Limits.RowsPerFile)
        {
            throw new InputException(
                new(path), Invariant($"The file runs past the limit of {Limits.RowsPerFile} rows."), "Split it.");
        }
    }

    public void Add(DeviceSample sample)
    {
        samples.Add(sample with { DeviceSeconds = sample.DeviceSeconds is { } stamp ? counter.Continue(stamp) : null });
        RequireFew(samples.Count, reading.Text.Path);
    }

    /// <param name="damagedCount">How many runs of the log's bytes were no frames.</param>
    public void CopyTo(TimeSeries<ImuSample> rows, int damagedCount)
    {
        var stamped = samples.FindAll(sample => sample.DeviceSeconds is not null);
        if (2 * stamped.Count < samples.Count)
        {
            var rateHz = reading.RequireRate();
            stamped = [.. samples.Select((sample, index) => sample with { DeviceSeconds = index / rateHz })];
        }

        reading.Found.Clock = clock;
        var kept = InOrder(stamped.ConvertAll(sample => sample.DeviceSeconds!.Value));
        for (var run = 0; run < damagedCount; run++)
            rows.Skip(location, "some bytes are damaged");
        for (var dropped = kept.Count; dropped < samples.Count; dropped++)
            rows.Skip(location, "its time is missing or out of order");
        foreach (var sample in kept.Select(index => stamped[index]))
        {
            var read = new ImuSample(sample.DeviceSeconds!.Value, sample.ZUpFromSensor, sample.SpecificForce);
            rows.AddChecked(location, read with { Raw = sample.Raw });
        }
    }

    /// <summary>
    /// The places of the most stamps that rise, by patience sorting. One wrong stamp then costs one sample, whether it
    /// is
    /// early or late. At either end a wrong one may still rise, and is told by its distance.
    /// </summary>
    private static List<int> InOrder(List<double> stamps)
    {
        // For each length, the rising run that ends lowest.
        var lowestEnds = new List<double>();
        var lengths = new int[stamps.Count];
        foreach (var (index, stamp) in stamps.Index())
        {
            var place = lowestEnds.BinarySearch(stamp);
            lengths[index] = place < 0 ? ~place + 1 : 0;
            if (~place == lowestEnds.Count)
                lowestEnds.Add(stamp);
            else if (place < 0)
                lowestEnds[~place] = stamp;
        }

        var kept = new List<int>();
        for (var index = stamps.Count - 1; index >= 0; index--)
        {
            if (lengths[index] > 0 && lengths[index] == lowestEnds.Count - kept.Count)
                kept.Add(index);
        }

        kept.Reverse();
        if (kept is [_, .., var before, var last] && stamps[last] - stamps[before] > StraySeconds)
            kept.RemoveAt(kept.Count - 1);
        if (kept is [var first, var second, _, ..] && stamps[second] - stamps[first] > StraySeconds)
            kept.RemoveAt(0);
        return kept;
    }
}
