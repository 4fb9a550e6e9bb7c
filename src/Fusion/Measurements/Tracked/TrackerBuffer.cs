using VipLive.Fusion.Factors;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>The trackers' last samples, as the screen has let them through.</summary>
internal sealed class TrackerBuffer(Session session, double keptSeconds, TrackedOptions options) : IMeasurementBuffer
{
    private readonly RecentItems<TrackerSample>[] samples =
        [.. session.Trackers.Select(_ => new RecentItems<TrackerSample>(keptSeconds))];

    private double horizonSeconds;

    public TrackerScreen Screen { get; } = new(session, options);

    public void Add(in Measurement measurement)
    {
        var tracker = measurement.Sensor.Index;
        if (measurement.Value is TrackerSample { IsSound: true } sample
            && Screen.Admit(tracker, sample.Normalized()) is { } admitted)
        {
            samples[tracker].Add(admitted);
        }
    }

    public void Expose(Evidence live, double horizonSeconds)
    {
        this.horizonSeconds = horizonSeconds;
        for (var tracker = 0; tracker < samples.Length; tracker++)
            live.Trackers[tracker] = new(samples[tracker].Between(double.NegativeInfinity, horizonSeconds));
    }

    public void Copy(Evidence snapshot, TimeRange range)
    {
        var untilSeconds = Math.Min(range.EndSeconds, horizonSeconds);
        for (var tracker = 0; tracker < samples.Length; tracker++)
            snapshot.Trackers[tracker] = new(samples[tracker].Between(range.StartSeconds, untilSeconds).ToArray());
    }
}
