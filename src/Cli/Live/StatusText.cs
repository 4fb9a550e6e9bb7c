using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The pipeline's status in words.</summary>
internal static class StatusText
{
    private const double NotableLossFraction = 0.05;

    /// <summary>Everything on one line. Only sensors in trouble are named.</summary>
    public static string Line(Session session, PipelineStatus status, double startSeconds)
    {
        var sensors = status.Sensors;
        var troubles = sensors.Where(each => Trouble(each) is not null)
            .Select(each => $"{session.IdOf(each.Sensor)}: {Trouble(each)}");
        return string.Join(" | ", [
            $"{status.TimeSeconds - startSeconds,6:F1} s",
            .. Enumerable.Range(0, session.Subjects.Count).Select(subject => Subject(session, status, subject)),
            $"{sensors.Count(sensor => sensor.RateHz > 0 && !sensor.IsSilent)} of {sensors.Count} sensors",
            Timing(status),
            Clients(status),
            .. Recording(status.Recording) is { } recording ? [recording] : Array.Empty<string>(),
            .. session.Outputs.Zip(status.Outputs, Output),
            .. troubles]);
    }

    public static string Output(OutputSettings output, OutputStatus status) =>
        $"{output.ProtocolName} to {output.Destination}: "
            + $"{(status.State == OutputState.Sending ? "sending" : status.Message)}";

    /// <summary>Null if nothing has been recorded.</summary>
    public static string? Recording(RecordingStatus? status)
    {
        var amount = $"{status?.DurationSeconds:F1} s, {status?.SizeBytes / 1e6:F1} MB";
        return status?.State switch
        {
            RecordingState.Recording => $"Recording {status.Path}: {amount}",
            RecordingState.Stopped => $"Recorded {status.Path}: {amount}",
            RecordingState.Failed => $"Recording {status.Path} ended after {amount}. {status.Message}",
            _ => null,
        };
    }

    public static string Subject(Session session, PipelineStatus status, int index)
    {
        var subject = status.Tracker.Subjects[index];
        var view = session.Cameras.Count == 0 ? "" : subject.IsInView ? ", in view" : ", out of view";
        var verdict = subject.Assessment.Verdict == Verdict.Good ? "" : $", {subject.Assessment.VerdictName}";
        var state = subject.State == TrackingState.Calibrating
            ? $"calibrating {100 * subject.CalibrationProgress:F0}%"
            : subject.State.ToString().ToLowerInvariant() + view + verdict;
        return $"{session.Subjects[index].Id}: {state}{(subject.Message is null ? "" : $". {subject.Message}")}";
    }

    public static string Timing(PipelineStatus status) =>
        $"solve {Milliseconds(status.SolveTime)}, latency {Milliseconds(status.Latency)}"
        + (status.SkippedTickCount > 0 ? $", {status.SkippedTickCount} ticks skipped" : "");

    public static string Clients(PipelineStatus status) =>
        $"{status.SubscriberCount} client{(status.SubscriberCount == 1 ? "" : "s")}"
        + (status.DroppedFrameCount > 0 ? $", {status.DroppedFrameCount} frames lost by slow ones" : "");

    public static string? Trouble(SensorStatus sensor) => sensor switch
    {
        { IsSilent: true } or { Source.State: not SourceState.Streaming } or { Source.IsWarning: true } =>
            sensor.Message,
        { LossFraction: >= NotableLossFraction } => $"Losing {100 * sensor.LossFraction:F0}%.",
        _ => null,
    };

    private static string Milliseconds(Percentiles durations) =>
        $"{1000 * durations.MedianSeconds:F1} ms (p99 {1000 * durations.P99Seconds:F1})";
}
