using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>
/// Plays stored or generated readings at their own pace. It keeps the channels filled ahead of the clock, and the pipeline takes each
/// reading when its arrival time has come. Which tick gets a reading therefore does not depend on how threads are scheduled.
/// </summary>
internal sealed class Playback : ISource
{
    public static readonly SourceReport Playing = new(SourceState.Streaming, "Playing.");

    private readonly Func<Intake, CancellationToken, Task> run;

    private Playback(Func<Intake, CancellationToken, Task> run) => this.run = run;

    /// <summary>A source for each sensor of the take, except cameras that deliver pictures.</summary>
    public static IReadOnlyList<ISource> Of(Take take) =>
    [
        .. take.ImuSamples.Select((samples, index) => OfImu(index, samples)),
        .. take.KeypointFrames.Index()
            .Where(each => !LiveCameras.HasPictures(take.Session.Cameras[each.Index]))
            .Select(each => OfCamera(each.Index, each.Item)),
    ];

    /// <summary>Each sample arrives at its stamp. The sequence may be lazy and endless.</summary>
    public static ISource OfImu(int imuIndex, IEnumerable<ImuSample> samples) =>
        OfImu(imuIndex, samples.Select(sample => new Reading<ImuSample>(sample, sample.TimeSeconds)));

    public static ISource OfImu(int imuIndex, IEnumerable<Reading<ImuSample>> readings) =>
        new Playback((intake, cancellation) => PlayAsync(readings, intake.Imus[imuIndex], cancellation));

    /// <summary>Each picture arrives at its stamp. The sequence may be lazy and endless.</summary>
    public static ISource OfCamera(int cameraIndex, IEnumerable<KeypointFrame> frames) =>
        OfCamera(cameraIndex, frames.Select(frame => new Reading<KeypointFrame>(frame, frame.TimeSeconds)));

    public static ISource OfCamera(int cameraIndex, IEnumerable<Reading<KeypointFrame>> readings) =>
        new Playback((intake, cancellation) => PlayAsync(readings, intake.Cameras[cameraIndex], cancellation));

    public Task RunAsync(Intake intake, CancellationToken cancellation) => run(intake, cancellation);

    private static async Task PlayAsync<T>(IEnumerable<Reading<T>> readings, SensorChannel<T> channel, CancellationToken cancellation)
    {
        channel.Report = Playing;
        foreach (var reading in readings)
            await channel.ScheduleAsync(reading, cancellation).ConfigureAwait(false);
        channel.Complete();
    }
}
