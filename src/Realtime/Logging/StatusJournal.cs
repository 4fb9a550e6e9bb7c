using VipLive.Acquisition;

namespace VipLive.Realtime;

/// <summary>
/// Logs what changes in a pipeline's status: sensors, subjects and outputs. It works away from the tick.
/// </summary>
internal sealed class StatusJournal(LivePipeline pipeline, TrackingLog log)
{
    private const double TimingIntervalSeconds = 5;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private PipelineStatus? noted;
    private PipelineStatus timed = pipeline.Status;

    public async Task RunAsync(Task running)
    {
        for (var isLast = false; !isLast;)
        {
            isLast = await Task.WhenAny(running, Task.Delay(Interval, pipeline.Clock.Time)) == running;
            NoteChanges();
        }
    }

    public void NoteChanges()
    {
        var session = pipeline.Session;
        var status = pipeline.Status;
        foreach (var (place, now) in status.Sensors.Index())
        {
            if (noted is not null && Gist(noted.Sensors[place]) == Gist(now))
                continue;
            var state = now.IsSilent ? "Silent" : now.Source.State.ToString();
            var id = session.IdOf(now.Sensor);
            log.SensorChanged(now.Sensor.KindName, id, state, now.Source.ReconnectCount, now.Message);
        }

        foreach (var (index, now) in status.Tracker.Subjects.Index())
        {
            if (now.State != noted?.Tracker.Subjects[index].State)
                log.SubjectChanged(session.Subjects[index].Id, now.State, now.Message ?? "");
        }

        foreach (var (index, now) in status.Outputs.Index())
        {
            var output = session.Outputs[index];
            if (now.State != noted?.Outputs.ElementAtOrDefault(index)?.State)
                log.OutputChanged(output.ProtocolName, output.Destination, now.State, now.Message);
        }

        noted = status;
        NoteTiming(status);
    }

    /// <summary>The count of reconnections tells of a drop that was over between two looks.</summary>
    private static (SourceState, string, int, bool) Gist(SensorStatus sensor) =>
        (sensor.Source.State, sensor.Source.Message, sensor.Source.ReconnectCount, sensor.IsSilent);

    private void NoteTiming(PipelineStatus status)
    {
        if (status.TimeSeconds - timed.TimeSeconds < TimingIntervalSeconds)
            return;
        if (status.SkippedTickCount > timed.SkippedTickCount)
            log.FellBehind(status.SkippedTickCount);
        log.Timed(status.TickCount, 1000 * status.SolveTime.P99Seconds, 1000 * status.Latency.P99Seconds);
        timed = status;
    }
}
