using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>An immutable view of the running pipeline. Lists are indexed as the session is.</summary>
/// <param name="SkippedTickCount">Ticks left out because the pipeline had fallen too far behind.</param>
/// <param name="SolveTime">How long the tracker took for a tick.</param>
/// <param name="Latency">From the instant that a pose shows until it was handed to subscribers.</param>
/// <param name="DroppedFrameCount">Frames that slow subscribers have lost.</param>
internal sealed record PipelineStatus(
    double TimeSeconds,
    long TickCount,
    long SkippedTickCount,
    Percentiles SolveTime,
    Percentiles Latency,
    int SubscriberCount,
    long DroppedFrameCount,
    IReadOnlyList<SensorStatus> Sensors,
    TrackerStatus Tracker,
    RecordingStatus? Recording = null)
{
    /// <summary>Empty until the outputs have started.</summary>
    public IReadOnlyList<OutputStatus> Outputs { get; init; } = [];

    /// <summary>The sensors of one kind, indexed as the session's list of that kind is.</summary>
    public IReadOnlyList<SensorStatus> Of(SensorKind kind) => [.. Sensors.Where(each => each.Sensor.Kind == kind)];
}

internal enum OutputState
{
    Waiting, Sending, Failing,
}

/// <param name="FrameCount">Poses handed to the network. UDP does not tell whether they arrived.</param>
internal sealed record OutputStatus(OutputState State, long FrameCount, long ErrorCount, string Message);

/// <param name="LossFraction">The share of recent readings that never came, judged by the gaps between stamps.</param>
/// <param name="SilentSeconds">How long ago the last reading arrived. Null before the first.</param>
/// <param name="DroppedCount">Readings that arrived but were pushed out of a full channel.</param>
internal sealed record SensorStatus(
    SensorKey Sensor,
    SourceReport Source,
    double RateHz,
    double LossFraction,
    double? SilentSeconds,
    long ReceivedCount,
    long DroppedCount)
{
    /// <summary>How much an IMU has just been moving: 0 at rest, 1 when shaken hard.</summary>
    public double Movement { get; init; }

    /// <summary>Whether this IMU alone is being shaken, which tells a user which one it is.</summary>
    public bool IsShaken { get; init; }

    /// <summary>Whether the source believes that it is streaming, yet nothing comes.</summary>
    public bool IsSilent => Source.State == SourceState.Streaming && SilentSeconds > 1;

    public string Message =>
        IsSilent ? FormattableString.Invariant($"No data for {SilentSeconds:F0} s.") : Source.Message;
}

internal readonly record struct Percentiles(
    double MedianSeconds, double P95Seconds, double P99Seconds, double MaximumSeconds);
