using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>Runs the live estimator over a take without waiting. Each reading arrives when it is stamped.</summary>
internal static class TakeTracker
{
    /// <summary>A result for every tick, and a last one with what was still in the window.</summary>
    public static IEnumerable<TickResult> Run(Take take, EstimatorOptions options)
    {
        using var tracker = new LiveTracker(take.Session, options, BackgroundWork.Inline);
        foreach (var result in Run(take, tracker))
            yield return result;
    }

    public static IEnumerable<TickResult> Run(Take take, ITracker tracker)
    {
        var span = take.Span();
        var streams = Array.ConvertAll(take.Session.Sensors(), sensor => take.MeasurementsOf(sensor).GetEnumerator());
        var hasMore = Array.ConvertAll(streams, stream => stream.MoveNext());
        for (long tick = 0; tick / take.Session.RateHz <= span.DurationSeconds + Stamps.RoundingSeconds; tick++)
        {
            var timeSeconds = span.StartSeconds + tick / take.Session.RateHz;
            for (var sensor = 0; sensor < streams.Length; sensor++)
            {
                var stream = streams[sensor];
                while (hasMore[sensor] && stream.Current.Value.TimeSeconds <= timeSeconds + Stamps.RoundingSeconds)
                {
                    tracker.Add(stream.Current);
                    hasMore[sensor] = stream.MoveNext();
                }
            }

            yield return tracker.Tick(timeSeconds);
        }

        yield return tracker.Flush();
    }
}
