using System.Diagnostics.Metrics;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// The pipeline's instruments. All but the two histograms are read from the latest status when someone asks.
/// </summary>
internal sealed class PipelineMetrics : IDisposable
{
    public const string MeterName = "VipLive";

    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries =
            [0.0005, 0.001, 0.0015, 0.002, 0.003, 0.004, 0.006, 0.008, 0.012, 0.016, 0.033, 0.066, 0.125, 0.25],
    };

    private readonly Meter meter = new(MeterName);
    private readonly Histogram<double> solveTime;
    private readonly Histogram<double> latency;

    public PipelineMetrics(Session session, Func<PipelineStatus> status)
    {
        solveTime =
            meter.CreateHistogram("viplive.solve.duration", "s", "The tracker's time for one tick.", null, Buckets);
        latency = meter.CreateHistogram(
            "viplive.latency", "s", "From a pose's capture time until it is published.", null, Buckets);
        meter.CreateObservableCounter("viplive.ticks", () => status().TickCount, description: "Ticks solved.");
        meter.CreateObservableCounter(
            "viplive.ticks.skipped", () => status().SkippedTickCount, description: "Ticks left out to catch up.");
        meter.CreateObservableGauge(
            "viplive.subscribers", () => status().SubscriberCount, description: "Open pose streams.");
        meter.CreateObservableCounter(
            "viplive.frames.dropped", () => status().DroppedFrameCount, description: "Frames lost by slow clients.");
        meter.CreateObservableGauge(
            "viplive.sensor.rate", () => PerSensor(sensor => sensor.RateHz), "Hz", "Readings a second.");
        meter.CreateObservableGauge(
            "viplive.sensor.loss.ratio",
            () => PerSensor(sensor => sensor.LossFraction),
            description: "Share lost, 0 to 1.");
        meter.CreateObservableCounter(
            "viplive.sensor.received", () => PerSensor(sensor => sensor.ReceivedCount), description: "Readings taken.");
        meter.CreateObservableCounter(
            "viplive.sensor.dropped", () => PerSensor(sensor => sensor.DroppedCount), description: "Queue overflows.");

        IEnumerable<Measurement<double>> PerSensor(Func<SensorStatus, double> read) =>
            status().Sensors.Select(each => Tagged(read(each), each.Sensor.KindName, session.IdOf(each.Sensor)));
    }

    public void RecordTick(double solveSeconds, double latencySeconds)
    {
        solveTime.Record(solveSeconds);
        latency.Record(latencySeconds);
    }

    public void Dispose() => meter.Dispose();

    private static Measurement<double> Tagged(double value, string kind, string id) =>
        new(value, new("kind", kind), new("sensor", id));
}
