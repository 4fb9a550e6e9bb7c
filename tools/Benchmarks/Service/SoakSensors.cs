using VipLive.Acquisition;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>
/// 13 IMUs and a camera that keep dropping out. Their data are made as they are due, and so take no memory.
/// </summary>
internal sealed class SoakSensors
{
    public const string Description = "each IMU silent for 1 to 20 s every 5 minutes, all at once for 5 s every 10 "
        + "minutes, the camera blind for up to a minute every 4";

    private readonly Scene scene;

    public SoakSensors(double seconds, double rateHz)
    {
        var random = new Random(1);
        IEnumerable<TimeRange> Outages(double everySeconds, int shortestSeconds, int longestSeconds) =>
            Enumerable.Range(0, (int)Math.Ceiling(seconds / everySeconds))
                .Select(period => 10 + (period + 0.9 * random.NextDouble()) * everySeconds)
                .Select(start => new TimeRange(start, start + random.Next(shortestSeconds, longestSeconds + 1)));

        var studio = Scenes.Studio(1, rateHz);
        var subject = studio.Subjects[0];
        var blackouts = Outages(600, 5, 5).ToList();
        var imus = subject.Segments.ToDictionary(segment => segment, _ =>
            subject.Imus with { LossFraction = 0.01, Dropouts = [.. Outages(300, 1, 20), .. blackouts] });
        scene = studio with
        {
            Subjects = [subject with { OtherImus = imus }],
            Cameras =
                [studio.Cameras[0] with { RateHz = Math.Min(30, rateHz), BlindPeriods = [.. Outages(240, 5, 60)] }],
        };
    }

    public Session Session => scene.Session;

    /// <summary>Returns what writes the readings that are due by the intake's clock, as drivers do.</summary>
    public Action FeedTo(Intake intake)
    {
        List<Action> feeds =
        [
            .. intake.Of(SensorKind.Imu).Select((channel, imu) => Feed(scene.ImuSamples(imu), channel, intake.Clock)),
            .. intake.Of(SensorKind.Camera)
                .Select((channel, camera) => Feed(scene.KeypointFrames(camera), channel, intake.Clock)),
        ];
        return () => feeds.ForEach(feed => feed());
    }

    private static Action Feed<T>(IEnumerable<T> readings, SensorChannel channel, SessionClock clock)
        where T : IStamped
    {
        var next = readings.GetEnumerator();
        var hasNext = next.MoveNext();
        return () =>
        {
            for (;
                hasNext && next.Current.TimeSeconds <= clock.NowSeconds + Stamps.RoundingSeconds;
                hasNext = next.MoveNext())
            {
                channel.Write(next.Current);
            }
        };
    }
}
