using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Evenly spaced instants from a result's first row to its last. Most formats know a frame's time only from a rate.</summary>
/// <param name="MatchesRows">Whether the rows already lie on it, and so are exported as they are.</param>
internal sealed record FrameGrid(double StartSeconds, double RateHz, int Count, bool MatchesRows)
{
    // Times rounded to a millisecond by a spreadsheet are still even.
    private const double EvenWithinSeconds = 0.001;

    public double this[int frame] => StartSeconds + frame / RateHz;

    public static void RequireWithinLimits(List<double> times, SourceLocation location)
    {
        if (times.Count > Limits.RowsPerFile || times[^1] - times[0] > Limits.TakeSeconds)
        {
            throw new InputException(
                location,
                Invariant($"A result may span at most {Limits.TakeSeconds / 3600} hours and {Limits.RowsPerFile} rows."),
                "Give times in seconds, or split the file.");
        }
    }

    public static FrameGrid Fit(List<double> times, SourceLocation location)
    {
        if (times.Count < 2)
            throw new InputException(location, "A motion needs at least two poses, and this has fewer.", "Track or refine a longer take.");
        var start = times[0];
        var duration = times[^1] - times[0];
        var step = duration / (times.Count - 1);
        var isEven = times.Index().All(row => Math.Abs(row.Item - start - row.Index * step) <= Math.Min(EvenWithinSeconds, step / 4));

        // Gaps would lower the mean rate, and blur what lies between them.
        var usualStep =
            isEven ? step : times.Zip(times.Skip(1), (before, after) => after - before).Order().ElementAt((times.Count - 1) / 2);
        var steps = Math.Round(duration / usualStep);
        var rateHz = steps / duration;
        if (steps >= Limits.RowsPerFile || rateHz > Limits.HighestSourceRateHz || rateHz < Limits.LowestSourceRateHz)
        {
            throw new InputException(
                location, Invariant($"Its times give {steps + 1} frames at {rateHz:0.###} Hz, which is out of range."),
                    "Give times in seconds.");
        }

        // Times are written to a microsecond, and 60 Hz should not come out as 59.999998.
        var rounded = Math.Round(rateHz, 2);
        return new(start, Math.Abs(steps / rounded - duration) < 2e-6 ? rounded : rateHz, (int)steps + 1, isEven);
    }

    public IEnumerable<Pose> Sample(IEnumerable<TimedPose> rows)
    {
        var frame = 0;
        var before = default(TimedPose);
        foreach (var row in rows)
        {
            if (MatchesRows || frame == 0)
            {
                frame++;
                yield return row.Pose;
            }

            for (; !MatchesRows && frame < Count && this[frame] <= row.TimeSeconds + 1e-5; frame++)
            {
                var fraction = (this[frame] - before.TimeSeconds) / (row.TimeSeconds - before.TimeSeconds);
                yield return Pose.Interpolate(before.Pose, row.Pose, Math.Min(1, fraction));
            }

            before = row;
        }

        if (frame != Count)
            throw new IOException("The result changed while it was being exported.");
    }
}
