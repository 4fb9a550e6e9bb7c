using Microsoft.Extensions.Logging;
using VipLive.Fusion.Smoothing;
using VipLive.Logging;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>What happens in a live or replayed session. Its ids are from 500.</summary>
internal sealed partial class TrackingLog(ILogger logger)
{
    public static TrackingLog Shared { get; } = new(ProcessLog.For("Tracking"));

    /// <summary>
    /// Notes a tick's calibrations, failures and findings. Most ticks have none, and then it allocates nothing.
    /// </summary>
    public void Ticked(Session session, TickResult result)
    {
        for (var index = 0; index < result.Calibrations.Count; index++)
        {
            var done = result.Calibrations[index];
            Calibrated(
                session.Subjects[done.SubjectIndex].Id, done.Kind, done.Times.StartSeconds, done.Times.EndSeconds);
        }

        for (var index = 0; index < result.Failures.Count; index++)
            Recovered(result.Failures[index].Message, result.Failures[index].Error);
        for (var index = 0; index < result.Assessment?.Findings.Count; index++)
            Found(result.Assessment.Findings[index].Verdict, result.Assessment.Findings[index].Message);
    }

    [LoggerMessage(
        500,
        LogLevel.Information,
        "{SubjectId} is calibrated ({Kind}) from {StartSeconds:F2} to {EndSeconds:F2} s.")]
    public partial void Calibrated(string subjectId, CalibrationKind kind, double startSeconds, double endSeconds);

    [LoggerMessage(501, LogLevel.Error, "The estimator failed and went on: {Message}")]
    public partial void Recovered(string message, Exception? error);

    [LoggerMessage(
        502,
        LogLevel.Information,
        "{Kind} {SensorId} is {State}, with {ReconnectCount} reconnections: {Message}")]
    public partial void SensorChanged(string kind, string sensorId, string state, int reconnectCount, string message);

    [LoggerMessage(503, LogLevel.Information, "{SubjectId} is {State}. {Message}")]
    public partial void SubjectChanged(string subjectId, TrackingState state, string message);

    [LoggerMessage(504, LogLevel.Information, "The {Protocol} output to {Destination} is {State}. {Message}")]
    public partial void OutputChanged(string protocol, string destination, OutputState state, string message);

    [LoggerMessage(505, LogLevel.Warning, "{SkippedTickCount} ticks have been skipped so far.")]
    public partial void FellBehind(long skippedTickCount);

    [LoggerMessage(
        506,
        LogLevel.Debug,
        "{TickCount} ticks. 99th percentiles: solve {SolveMs:F1} ms, latency {LatencyMs:F1} ms.")]
    public partial void Timed(long tickCount, double solveMs, double latencyMs);

    [LoggerMessage(507, LogLevel.Information, "The calibration is saved in {Path}")]
    public partial void CalibrationSaved(string path);

    [LoggerMessage(508, LogLevel.Warning, "The calibration cannot be saved in {Path}")]
    public partial void CalibrationNotSaved(string path, Exception error);

    [LoggerMessage(509, LogLevel.Error, "Tracking from the IMUs alone has failed.")]
    public partial void ImuOnlyFailed(Exception error);

    [LoggerMessage(510, LogLevel.Warning, "The set-up was checked ({Verdict}): {Message}")]
    public partial void Found(Verdict verdict, string message);
}
