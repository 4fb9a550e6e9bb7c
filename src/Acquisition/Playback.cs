using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>
/// Plays stored or generated readings at their own pace. It keeps the channels filled ahead of the clock, and the pipeline takes each
/// reading when its arrival time has come. Which tick gets a reading therefore does not depend on how threads are scheduled.
/// </summary>
internal sealed class Playback : ISource
{
    public static readonly SourceReport Playing = new(SourceState.Streaming, "Playing.");

    private readonly Func<Intake, double, CancellationToken, Task> run;
    private readonly double leadSeconds;

    private Playback(Func<Intake, double, CancellationToken, Task> run, double leadSeconds = double.PositiveInfinity)
    {
        this.run = run;
        this.leadSeconds = leadSeconds;
    }

    /// <summary>A source for each sensor of the take, except cameras that deliver pictures.</summary>
    public static IReadOnlyList<ISource> Of(Take take) =>
    [
        .. take.ImuSamples.Select((samples, index) => OfImu(index, samples)),
        .. take.KeypointFrames.Index()
            .Where(each => !take.Session.Cameras[each.Index].HasPictures)
            .Select(each => OfCamera(each.Index, each.Item)),
    ];

    /// <summary>Each sample arrives at its stamp. The sequence may be lazy and endless.</summary>
    public static Playback OfImu(int imuIndex, IEnumerable<ImuSample> samples) =>
        OfImu(imuIndex, samples.Select(sample => new Reading<ImuSample>(sample, sample.TimeSeconds)));

    public static Playback OfImu(int imuIndex, IEnumerable<Reading<ImuSample>> readings) =>
        new((intake, lead, cancellation) => PlayAsync(readings, intake.Imus[imuIndex], intake.Clock, lead, cancellation));

    /// <summary>Each picture arrives at its stamp. The sequence may be lazy and endless.</summary>
    public static Playback OfCamera(int cameraIndex, IEnumerable<KeypointFrame> frames) =>
        OfCamera(cameraIndex, frames.Select(frame => new Reading<KeypointFrame>(frame, frame.TimeSeconds)));

    public static Playback OfCamera(int cameraIndex, IEnumerable<Reading<KeypointFrame>> readings) =>
        new((intake, lead, cancellation) => PlayAsync(readings, intake.Cameras[cameraIndex], intake.Clock, lead, cancellation));

    /// <summary>Reads no further ahead of the clock than this, for a sequence that may still change.</summary>
    public Playback AtMostAhead(double seconds) => new(run, seconds);

    public Task RunAsync(Intake intake, CancellationToken cancellation) => run(intake, leadSeconds, cancellation);

    private static async Task PlayAsync<T>(
        IEnumerable<Reading<T>> readings, SensorChannel<T> channel, SessionClock clock, double leadSeconds, CancellationToken cancellation)
    {
        channel.Report = Playing;
        foreach (var reading in readings)
        {
            await channel.ScheduleAsync(reading, cancellation).ConfigureAwait(false);
            while (reading.ArrivalSeconds > clock.NowSeconds + leadSeconds)
                await Task.Delay(TimeSpan.FromSeconds(leadSeconds / 8), clock.Time, cancellation).ConfigureAwait(false);
        }

        channel.Complete();
    }
}
