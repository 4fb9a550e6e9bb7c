using System.Net;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>A validated session file: who wears what, which cameras watch, and where the data comes from.</summary>
internal sealed record Session
{
    public SourceLocation Location { get; init; }

    /// <summary>Null if it was made in code.</summary>
    public SessionSource? Source { get; init; }

    public double RateHz { get; init; } = 60;
    public CalibrationSettings Calibration { get; init; } = new();
    public required IReadOnlyList<SubjectSettings> Subjects { get; init; }

    /// <summary>Stages refer to an IMU, a camera or a subject by its place in these lists.</summary>
    public IReadOnlyList<ImuSettings> Imus { get; init; } = [];

    public IReadOnlyList<CameraSettings> Cameras { get; init; } = [];
    public IReadOnlyList<TrackerSettings> Trackers { get; init; } = [];

    public TrackerLinks TrackerLinks { get; init; } = new();

    public IReadOnlyList<OutputSettings> Outputs { get; init; } = [];

    /// <summary>Where SlimeVR trackers reach us. It is opened only if an IMU has that driver.</summary>
    public IPEndPoint SlimeVRListen { get; init; } = new(IPAddress.Any, DeviceTable.SlimeVRPort);

    /// <summary>Whether its Movella DOTs are put on one clock before they stream.</summary>
    public bool SynchronizesDots { get; init; } = true;

    /// <summary>The kind of sensor whose data says how long the input lasts.</summary>
    public SensorKind LeadingKind => Imus.Count > 0 ? SensorKind.Imu : SensorKind.Camera;

    /// <summary>Every sensor, kind by kind. Each tick takes their readings in this order.</summary>
    public SensorKey[] Sensors() =>
    [
        .. Enumerable.Range(0, Imus.Count).Select(SensorKey.Imu),
        .. Enumerable.Range(0, Cameras.Count).Select(SensorKey.Camera),
        .. Enumerable.Range(0, Trackers.Count).Select(SensorKey.Tracker),
    ];

    /// <summary>The place among the trackers of the one on a subject's head, if there is one.</summary>
    public int? HeadsetOf(int subjectIndex)
    {
        for (var tracker = 0; tracker < Trackers.Count; tracker++)
        {
            if (Trackers[tracker].IsHeadset && Trackers[tracker].SubjectIndex == subjectIndex)
                return tracker;
        }

        return null;
    }

    /// <summary>Where a sensor stands in <see cref="Sensors"/>.</summary>
    public int PlaceOf(SensorKey sensor) => sensor.Kind switch
    {
        SensorKind.Imu => sensor.Index,
        SensorKind.Camera => Imus.Count + sensor.Index,
        SensorKind.Tracker => Imus.Count + Cameras.Count + sensor.Index,
        _ => throw new ArgumentOutOfRangeException(nameof(sensor)),
    };

    public string IdOf(SensorKey sensor) => sensor.Kind switch
    {
        SensorKind.Imu => Imus[sensor.Index].Id,
        SensorKind.Camera => Cameras[sensor.Index].Id,
        SensorKind.Tracker => Trackers[sensor.Index].Id,
        _ => throw new ArgumentOutOfRangeException(nameof(sensor)),
    };

    /// <summary>Whether a take's stored values feed a sensor, as against a device, a client or a detector.</summary>
    public bool IsPlayed(SensorKey sensor) => sensor.Kind switch
    {
        SensorKind.Imu => Imus[sensor.Index].Device is null,
        SensorKind.Camera => Cameras[sensor.Index] is { HasPictures: false, IsPushed: false },
        SensorKind.Tracker => Trackers[sensor.Index].Driver is null,
        _ => throw new ArgumentOutOfRangeException(nameof(sensor)),
    };

    /// <summary>The sensors that are read live, and so have no data on disk.</summary>
    public IEnumerable<(string Id, SourceLocation Location)> LiveSensors() => Imus
        .Where(imu => imu.Device is not null).Select(imu => (imu.Id, imu.Location))
        .Concat(Cameras.Where(camera => camera.IsPushed || camera.IsLive).Select(camera => (camera.Id, camera.Location)))
        .Concat(Trackers.Where(tracker => tracker.Driver is not null).Select(each => (each.Id, each.Location)));
}

internal sealed record CalibrationSettings
{
    public SourceLocation Location { get; init; }
    public CalibrationPose Pose { get; init; }

    /// <summary>When the pose is held, counted from the first IMU sample. Null: whenever the subject first holds still.</summary>
    public TimeRange? Held { get; init; }

    /// <summary>The full path that the calibration is saved at, if it is.</summary>
    public string? File { get; init; }

    /// <summary>What takes the place of the pose, for the subjects that it has.</summary>
    public SavedCalibration? Saved { get; init; }

    public bool Resumes(int subjectIndex) => Saved?.Subjects[subjectIndex] is not null;

    /// <summary>Whether a subject must stand still before tracking: to hold the pose, or for free headings to be found again.</summary>
    public bool NeedsStanding(Session session, int subjectIndex) => Saved?.Subjects[subjectIndex] is not { } saved
        || (saved.Place is null && session.Imus.Any(imu => imu.SubjectIndex == subjectIndex && imu.Heading == HeadingKind.Free));
}

internal sealed record SubjectSettings
{
    public SourceLocation Location { get; init; }
    public required string Id { get; init; }
    public required double HeightMeters { get; init; }
    /// <summary>If not, the height is a usual one until a headset has measured it.</summary>
    public bool IsHeightGiven { get; init; } = true;

    /// <summary>Whether one has.</summary>
    public bool IsHeightMeasured { get; init; }

    public MeasuredLengths Lengths { get; init; } = new();

    /// <summary>Null unless the skeleton is from the user's own SMPL model.</summary>
    public SmplBody? Smpl { get; init; }

    /// <summary>The skeleton before tracking refines it.</summary>
    public Proportions InitialProportions() => Smpl?.Proportions ?? Proportions.FromHeight(HeightMeters, Lengths);
}

internal readonly record struct TimeRange(double StartSeconds, double EndSeconds)
{
    public double DurationSeconds => EndSeconds - StartSeconds;

    public bool Contains(double timeSeconds) => timeSeconds >= StartSeconds && timeSeconds <= EndSeconds;

    public TimeRange Shifted(double seconds) => new(StartSeconds + seconds, EndSeconds + seconds);
}
