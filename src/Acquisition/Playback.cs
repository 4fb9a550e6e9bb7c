using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>
/// Plays one sensor's stored or generated readings at their own pace. It keeps the channel filled ahead of the clock,
/// and the pipeline takes each reading when its arrival time has come. Which tick gets a reading therefore does not
/// depend on how threads are scheduled.
/// </summary>
/// <param name="Readings">They may be lazy and endless.</param>
internal sealed record Playback(SensorKey Sensor, IEnumerable<Reading> Readings) : ISource
{
    public static readonly SourceReport Playing = new(SourceState.Streaming, "Playing.");

    /// <summary>It reads no further ahead of the clock than this, for a sequence that may still change.</summary>
    public double LeadSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>A source for each sensor that the take's own data feeds.</summary>
    public static IReadOnlyList<ISource> Of(Take take) =>
    [
        .. take.Session.Sensors()
            .Where(take.Session.IsPlayed)
            .Select(sensor => OnTime(sensor, take.MeasurementsOf(sensor))),
    ];

    /// <summary>Each value arrives at its stamp.</summary>
    public static Playback Of<T>(SensorKey sensor, IEnumerable<T> values)
        where T : IStamped => OnTime(sensor, Measurement.Of(sensor, values));

    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        var channel = intake[Sensor];
        var clock = intake.Clock;
        channel.Report = Playing;
        foreach (var reading in Readings)
        {
            await channel.ScheduleAsync(reading, cancellation).ConfigureAwait(false);
            while (reading.ArrivalSeconds > clock.NowSeconds + LeadSeconds)
                await Task.Delay(TimeSpan.FromSeconds(LeadSeconds / 8), clock.Time, cancellation).ConfigureAwait(false);
        }

        channel.Complete();
    }

    private static Playback OnTime(SensorKey sensor, IEnumerable<Measurement> measurements) =>
        new(sensor, measurements.Select(measurement => new Reading(measurement, measurement.Value.TimeSeconds)));
}
