using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation.Sensing;

namespace VipLive.Simulation;

/// <summary>
/// People, the IMUs they wear and the cameras that watch them, with the truth about all of it. The same options always
/// give the same data. Streams start at time 0, are made as they are read, and never end, so they need no memory.
/// </summary>
/// <example><c>new Scene { Subjects = [new("a", new Performer(), Rigs.Six)], Cameras = [new()] }.ToTake(20)</c></example>
internal sealed record Scene
{
    public int Seed { get; init; }
    public required IReadOnlyList<SceneSubject> Subjects { get; init; }

    /// <summary>People whom the cameras see, but who are not tracked.</summary>
    public IReadOnlyList<IMotion> Bystanders { get; init; } = [];

    public IReadOnlyList<CameraOptions> Cameras { get; init; } = [];
    public double RateHz { get; init; } = 60;

    /// <summary>When the session says that the calibration pose is held. Null if it does not say.</summary>
    public TimeRange? Held { get; init; } = new(0.5, 1.5);

    /// <summary>What a user would write about this scene. Its IMUs are the subjects' in order, and then the cameras'.</summary>
    public Session Session => new()
    {
        RateHz = RateHz,
        Calibration = new() { Pose = Subjects[0].Motion.HeldPose, Held = Held },
        Subjects = [.. Subjects.Select(subject => subject.Settings())],
        Imus = [.. Imus().Select(imu => imu.Settings)],
        Trackers = [.. Trackers().Select(tracker => tracker.Settings)],
        Cameras = [.. Cameras.Select((camera, index) => new CameraSettings
        {
            Id = camera.Id,
            Motion = camera.Motion,
            Size = camera.Size,
            Layout = camera.Layout,
            Lens = camera.GivesLens || camera.GivesPose ? camera.Lens : null,
            Pose = camera.GivesPose ? Camera(index).PoseAt(0) : null,
        })],
    };

    private Noise Noise => new((ulong)Seed);

    /// <summary>The samples of one of the session's IMUs. They end only if the sensor falls silent for good.</summary>
    public IEnumerable<ImuSample> ImuSamples(int imuIndex) => Imus().ElementAt(imuIndex).Sensor.Samples();

    public IEnumerable<TrackerSample> TrackerSamples(int trackerIndex) =>
        Trackers().ElementAt(trackerIndex).Sensor.Samples();

    public IEnumerable<KeypointFrame> KeypointFrames(int cameraIndex) => Camera(cameraIndex).Frames().Select(labelled => labelled.Frame);

    /// <summary>Everything stamped before this time.</summary>
    public Take ToTake(double seconds)
    {
        // Reading the sensors in turns of half a second lets them share the poses.
        var cached = this with { Subjects = [.. Subjects.Select(subject => subject with { Motion = new CachedMotion(subject.Motion) })] };
        var streams = cached.Imus().Select(imu => imu.Sensor.Samples().TakeWhile(sample => sample.TimeSeconds < seconds).GetEnumerator())
            .ToList();
        var samples = streams.ConvertAll(_ => new List<ImuSample>());
        for (var until = 0.5; until < seconds + 1; until += 0.5)
        {
            foreach (var (stream, read) in streams.Zip(samples))
            {
                while ((read.Count == 0 || read[^1].TimeSeconds < until) && stream.MoveNext())
                    read.Add(stream.Current);
            }
        }

        return new(
            Session,
            samples.ConvertAll(read => read.ToArray()),
            [.. Cameras.Select((_, index) => KeypointFrames(index).TakeWhile(frame => frame.TimeSeconds < seconds).ToArray())])
        {
            TrackerSamples =
            [
                .. cached.Trackers().Select(tracker =>
                    tracker.Sensor.Samples().TakeWhile(sample => sample.TimeSeconds < seconds).ToArray()),
            ],
        };
    }

    public Pose TruePose(int subjectIndex, double timeSeconds) => Subjects[subjectIndex].Motion.PoseAt(timeSeconds);

    /// <summary>A camera's true pose, by time.</summary>
    public Func<double, CameraPose> CameraPath(int cameraIndex) => Camera(cameraIndex).PoseAt;

    /// <summary>Which detections show subjects, camera by camera, in the pictures stamped before this time.</summary>
    public IEnumerable<Assignment> TrueAssignments(double seconds) =>
        from cameraIndex in Enumerable.Range(0, Cameras.Count)
        from labelled in Camera(cameraIndex).Frames().TakeWhile(labelled => labelled.Frame.TimeSeconds < seconds)
        from person in labelled.People.Index()
        where person.Item < Subjects.Count
        select new Assignment(cameraIndex, labelled.Frame.Index, person.Index, person.Item);

    /// <summary>What a perfect calibration would find at this time, in the scene's world. The figures of fit are 0.</summary>
    public CalibrationResult TrueCalibration(double timeSeconds = 0) => new(
        [.. Subjects.Select(subject => subject.Motion.Proportions)],
        [.. Imus().Select(imu => imu.Sensor.TrueCalibration(timeSeconds))],
        [.. Cameras.Select((_, index) => Camera(index).TrueCalibration(timeSeconds))]);

    private SimulatedCamera Camera(int index) =>
        new(Cameras[index], Noise["camera"][Cameras[index].Id], [.. Subjects.Select(subject => subject.Motion), .. Bystanders]);

    private IEnumerable<(ImuSettings Settings, SimulatedImu Sensor)> Imus() =>
        Subjects.SelectMany((subject, index) => subject.Segments.Select(segment => WornImu(index, segment)))
            .Concat(Cameras.Index().Where(camera => camera.Item.Imu is not null).Select(camera => CameraImu(camera.Index)));

    private IEnumerable<(TrackerSettings Settings, SimulatedTracker Sensor)> Trackers() =>
        from subject in Subjects.Index()
        from segment in subject.Item.Tracked
        let id = $"{subject.Item.Id}-{segment.Name()}-tracker"
        select (
            new TrackerSettings { Id = id, SubjectIndex = subject.Index, Segment = segment },
            new SimulatedTracker(subject.Item.Trackers, Noise[id], subject.Item.Motion, segment));

    private double NorthRadians => Noise["north"].Uniform(-Math.PI, Math.PI);

    private (ImuSettings, SimulatedImu) WornImu(int subjectIndex, Segment segment)
    {
        var subject = Subjects[subjectIndex];
        var id = $"{subject.Id}-{segment.Name()}";
        var options = subject.ImuOn(segment);
        var bone = segment.Bone();
        (Rotation, Vector3D) Carrier(double time)
        {
            var pose = subject.Motion.PoseAt(time);
            return (pose.WorldFrom(bone), pose.Position(bone));
        }

        var strappedRadians = SoftTissue.JointRadians(subject.Motion.PoseAt(0), bone);
        var leverArm = Strapping.LeverArm(segment, subject.Motion.Proportions, Noise["lever"][id]);
        var sensor = new SimulatedImu(options, Noise[id], segment, Carrier, leverArm, NorthRadians)
        {
            MovingSeconds = subject.Motion.MovingSeconds,
            JointRadians = time => SoftTissue.JointRadians(subject.Motion.PoseAt(time), bone) - strappedRadians,
        };
        var heldSeconds = Held?.StartSeconds ?? 0;
        var facing = subject.Motion.PoseAt(heldSeconds).WorldFrom(Joint.Pelvis) * Vector3D.UnitZ;
        var forward = options.GivesForward ? sensor.AxisNearest(facing, heldSeconds) : (Vector3D?)null;
        return (new() { Id = id, SubjectIndex = subjectIndex, Segment = segment, Forward = forward, Heading = options.Heading }, sensor);
    }

    private (ImuSettings, SimulatedImu) CameraImu(int cameraIndex)
    {
        var id = $"{Cameras[cameraIndex].Id}-imu";
        var options = Cameras[cameraIndex].Imu!;
        var camera = Camera(cameraIndex);
        (Rotation, Vector3D) Carrier(double time)
        {
            var (worldFromCamera, position) = camera.PoseAt(time);
            return (worldFromCamera, position);
        }

        var sensor = new SimulatedImu(options, Noise[id], null, Carrier, new(0.02, 0.01, -0.01), NorthRadians);
        Vector3D Axis(Vector3D inCamera) => sensor.AxisNearest(camera.PoseAt(0).WorldFromCamera * inCamera, 0);
        var forward = Axis(Vector3D.UnitZ);
        var up = Axis(-Vector3D.UnitY);
        return (new() { Id = id, CameraIndex = cameraIndex, Forward = forward, Up = up, Heading = options.Heading }, sensor);
    }
}
