using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Contracts;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Turns the pipeline's status into protobuf messages.</summary>
internal static class StatusMessages
{
    // A closed port is reported only by a later send than the one that met it.
    private const int FramesToMeetRefusal = 3;

    private static readonly string Version = typeof(StatusMessages).Assembly.GetName().Version?.ToString(3) ?? "";

    public static V1.SessionStatus Describe(LivePipeline pipeline)
    {
        var session = pipeline.Session;
        var status = pipeline.Status;
        return new()
        {
            TimeSeconds = status.TimeSeconds,
            ElapsedSeconds = status.TimeSeconds - pipeline.Clock.StartSeconds,
            ServerVersion = Version,
            Pipeline = new()
            {
                RateHz = session.RateHz,
                TickCount = (ulong)status.TickCount,
                SkippedTickCount = (ulong)status.SkippedTickCount,
                SolveTime = Describe(status.SolveTime),
                Latency = Describe(status.Latency),
                SubscriberCount = (uint)status.SubscriberCount,
                DroppedFrameCount = (ulong)status.DroppedFrameCount,
            },
            Subjects = { status.Tracker.Subjects.Zip(session.Subjects, Describe) },
            Imus = { Enumerable.Range(0, session.Imus.Count).Select(imu => DescribeImu(session, status, imu)) },
            Cameras =
            {
                Enumerable.Range(0, session.Cameras.Count).Select(camera => DescribeCamera(session, status, camera)),
            },
            Trackers =
            {
                Enumerable.Range(0, session.Trackers.Count).Select(tracker => DescribeTracker(session, status, tracker)),
            },
            Outputs =
            {
                session.Outputs.Zip(status.Outputs, (output, measured) => DescribeOutput(session, output, measured)),
            },
        };
    }

    public static V1.SubjectStatus Describe(SubjectStatus status, SubjectSettings subject) => new()
    {
        SubjectId = subject.Id,
        State = status.State.ToMessage(),
        InView = status.IsInView,
        CalibrationCount = (uint)status.CalibrationCount,
        CalibrationProgress = status.CalibrationProgress,
        Message = status.Message ?? "",
        Verdict = status.Assessment.Verdict switch
        {
            _ when status.State == TrackingState.Calibrating => V1.Verdict.Unspecified,
            Verdict.Good => V1.Verdict.Good,
            Verdict.Doubtful => V1.Verdict.Doubtful,
            _ => V1.Verdict.Bad,
        },
        Findings = { status.Assessment.Findings.Select(finding => finding.Message) },
    };

    private static V1.OutputStatus DescribeOutput(Session session, OutputSettings output, OutputStatus status) => new()
    {
        Protocol = output.ProtocolName,
        SubjectId = session.Subjects[output.SubjectIndex].Id,
        Destination = output.Destination,
        State = status.State switch
        {
            OutputState.Waiting => V1.OutputState.Waiting,
            OutputState.Sending => V1.OutputState.Sending,
            _ => V1.OutputState.Failing,
        },
        Message = status.Message,
        FrameCount = (ulong)status.FrameCount,
        ErrorCount = (ulong)status.ErrorCount,
        Heard = status.State == OutputState.Sending && (output.Protocol == OutputProtocol.SteamVR
            || (output.IsLoopback && status.FrameCount >= FramesToMeetRefusal)),
    };

    private static V1.ImuStatus DescribeImu(Session session, PipelineStatus status, int index)
    {
        var imu = session.Imus[index];
        var sensor = status.Sensors[session.PlaceOf(SensorKey.Imu(index))];
        return new()
        {
            ImuId = imu.Id,
            SubjectId = imu.SubjectIndex is { } subject ? session.Subjects[subject].Id : "",
            Segment = imu.SubjectIndex is null ? "" : imu.Segment.Name(),
            CameraId = imu.CameraIndex is { } camera ? session.Cameras[camera].Id : "",
            Source = Describe(sensor),
            Movement = sensor.Movement,
            Shaken = sensor.IsShaken,
            Calibration = status.Tracker.Calibration.Imus[index]?.ToMessage(),
        };
    }

    private static V1.TrackerStatus DescribeTracker(Session session, PipelineStatus status, int index)
    {
        var tracker = session.Trackers[index];
        var message = new V1.TrackerStatus
        {
            TrackerId = tracker.Id,
            SubjectId = session.Subjects[tracker.SubjectIndex].Id,
            Segment = tracker.Segment.Name(),
            Source = Describe(status.Sensors[session.PlaceOf(SensorKey.Tracker(index))]),
        };
        if (status.Tracker.Calibration.Trackers.ElementAtOrDefault(index) is { } found)
        {
            message.DelaySeconds = found.DelaySeconds;
            message.PositionFitMeters = found.PositionFitMeters;
        }

        return message;
    }

    private static V1.CameraStatus DescribeCamera(Session session, PipelineStatus status, int index)
    {
        var camera = session.Cameras[index];
        var sensor = status.Sensors[session.PlaceOf(SensorKey.Camera(index))];
        return new()
        {
            CameraId = camera.Id,
            Handheld = camera.Motion == CameraMotion.Handheld,
            WidthPixels = (uint)(camera.Size?.Width ?? 0),
            HeightPixels = (uint)(camera.Size?.Height ?? 0),
            Source = Describe(sensor),
            Calibration = status.Tracker.Calibration.Cameras[index]?.ToMessage(),
        };
    }

    public static V1.SourceStatus Describe(SensorStatus sensor)
    {
        var message = new V1.SourceStatus
        {
            State = sensor.Source.State switch
            {
                SourceState.Connecting => V1.SourceState.Connecting,
                SourceState.Streaming => sensor.IsSilent ? V1.SourceState.Silent : V1.SourceState.Streaming,
                SourceState.Ended => V1.SourceState.Ended,
                SourceState.Failed => V1.SourceState.Failed,
                _ => throw new ArgumentOutOfRangeException(nameof(sensor)),
            },
            Message = sensor.Message,
            Warning = sensor.Source.IsWarning,
            RateHz = sensor.RateHz,
            LossFraction = sensor.LossFraction,
            ReceivedCount = (ulong)sensor.ReceivedCount,
            DroppedCount = (ulong)sensor.DroppedCount,
            GarbageCount = (ulong)sensor.Source.GarbageCount,
            ReconnectCount = (uint)sensor.Source.ReconnectCount,
        };
        if (sensor.SilentSeconds is { } silentSeconds)
            message.SilentSeconds = silentSeconds;
        if (sensor.Source.BatteryFraction is { } battery)
            message.BatteryFraction = battery;
        return message;
    }

    private static V1.DurationPercentiles Describe(Percentiles durations) => new()
    {
        MedianSeconds = durations.MedianSeconds,
        P95Seconds = durations.P95Seconds,
        P99Seconds = durations.P99Seconds,
        MaxSeconds = durations.MaximumSeconds,
    };
}
