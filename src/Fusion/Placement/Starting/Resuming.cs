using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>How a subject begins from the session's saved calibration, in place of the calibration pose.</summary>
internal sealed class Resuming
{
    private readonly Session session;
    private readonly StartOptions options;
    private readonly int subject;
    private readonly SavedSubject person;
    private readonly List<Sensor> sensors;

    /// <param name="tracks">By IMU, with the subject's samples.</param>
    /// <param name="times">
    /// When to read them. If <see cref="CalibrationSettings.NeedsStanding"/>, the subject stands upright then.
    /// </param>
    public Resuming(Problem problem, int subject, ImuTrack[] tracks, TimeRange times)
    {
        session = problem.Session;
        options = problem.Options.Start;
        var saved = session.Calibration.Saved!;
        this.subject = subject;
        person = saved.Subjects[subject]!;
        sensors =
        [
            .. from imu in HeldPose.Worn(session, subject)
               where saved.Imus[imu] is not null
               select new Sensor(
                   imu,
                   session.Imus[imu].Segment.Bone(),
                   saved.Imus[imu]!,
                   tracks[imu].Between(times.StartSeconds, times.EndSeconds).MeanOrientation(),
                   KeepsHeading: person.Place is not null || session.Imus[imu].Heading == HeadingKind.Magnetic),
        ];

        Start = new(times.StartSeconds, DefinesWorld: true);
    }

    public SubjectStart Start { get; }

    /// <summary>Whether the calibration is from a session that goes on, so that its place and headings hold.</summary>
    public bool IsInForce => person.Place is not null;

    /// <summary>The sensors whose mountings are known.</summary>
    public IEnumerable<int> Imus => sensors.Select(sensor => sensor.Imu);

    /// <summary>
    /// The sensor whose bone leans furthest from standing upright. Arms count only if their heading is to be found.
    /// </summary>
    public (int Imu, double Radians) MostTilted() => sensors
        .Where(sensor => sensor.Reading is not null && !(sensor.IsOnArm && sensor.KeepsHeading))
        .Select(sensor => (sensor.Imu, Radians: sensor.TiltRadians(sensor.NearestStanding())))
        .DefaultIfEmpty()
        .MaxBy(sensor => sensor.Radians);

    /// <summary>The priors. Saved headings include the subject's facing, so that starts at zero.</summary>
    public List<ConstantPrior> Restarts(ConstantLayout layout)
    {
        var settings = session.Subjects[subject];
        var places = layout.Body(subject);
        var initial = settings.InitialProportions().Lengths();
        List<ConstantPrior> restarts = [new(places.Facing, 0, Degree)];
        for (var length = 0; length < BodyLengths.Count; length++)
        {
            var addedMeters = BodyLengths.Of(person.Lengths, length) - BodyLengths.Of(initial, length);
            if (addedMeters is not null && !BodyLengths.IsMeasured(settings.Lengths, length))
                restarts.Add(new(places.Lengths + length, addedMeters.Value, options.SavedLengthMeters));
        }

        if (person.Place is { } place && session.HeadsetOf(subject) is { } headset)
            restarts.Add(layout.Priors[layout.Tracker(headset).Space.Floor] with { Mean = place.Y });

        var facingRadians = FacingRadians();
        foreach (var sensor in sensors)
        {
            var imu = layout.Imu(sensor.Imu);
            var headingDeviation = sensor.KeepsHeading ? options.SavedRadians
                : sensor.Reading is null ? 1
                : (sensor.IsOnArm ? 20 : 10) * Degree;
            restarts.Add(new(imu.Heading, sensor.HeadingRadians(facingRadians), headingDeviation));
            restarts.AddRange(
                ConstantPrior.Of(imu.Mounting, sensor.Saved.BoneFromSensor.Log(), options.SavedMountingRadians));
            restarts.AddRange(ConstantPrior.Of(imu.LeverArm, sensor.Saved.LeverArmMeters, options.SavedLeverArmMeters));
        }

        return restarts;
    }

    /// <summary>The body as its sensors have it. A bone without one keeps its standing angle to its parent.</summary>
    public BodyState Person(Constants constants)
    {
        var state = Standing.Person(constants, subject, person.Place ?? Standing.Place(subject));
        var facingRadians = FacingRadians();
        foreach (var bone in Skeleton.Joints)
        {
            var inherited = bone == Joint.Pelvis
                ? Rotation.AboutY(facingRadians)
                : state.WorldFromBone[(int)bone.Parent()] * CalibrationPose.NPose.WorldFrom(bone.Parent()).Inverse();
            state.WorldFromBone[(int)bone] = sensors.Find(sensor => sensor.Bone == bone
                && sensor.Reading is not null) is { } measured
                ? Rotation.AboutY(measured.HeadingRadians(facingRadians)) * measured.OwnWorldFromBone
                : inherited * CalibrationPose.NPose.WorldFrom(bone);
        }

        return state;
    }

    /// <summary>
    /// Where the sensors that keep their headings say that the subject faces. Without any, that is +Z.
    /// </summary>
    private double FacingRadians() => Mean(
        from sensor in sensors
        where sensor.KeepsHeading && sensor.Reading is not null
        select (sensor.Saved.HeadingRadians + sensor.OwnFacingRadians, sensor.IsOnArm ? 0.1 : 1));

    /// <param name="Reading">Null if it was not heard.</param>
    private sealed record Sensor(int Imu, Joint Bone, SavedImu Saved, Rotation? Reading, bool KeepsHeading)
    {
        public bool IsOnArm => Bone >= Joint.LeftShoulder;
        public Rotation OwnWorldFromBone => Reading!.Value * Saved.BoneFromSensor.Inverse();
        public double OwnFacingRadians => (OwnWorldFromBone * NearestStanding().Inverse()).YawRadians;

        public double HeadingRadians(double facingRadians) =>
            KeepsHeading || Reading is null ? Saved.HeadingRadians : Wrap(facingRadians - OwnFacingRadians);

        /// <summary>Arms may hang or be held out.</summary>
        public Rotation NearestStanding() =>
            Enum.GetValues<CalibrationPose>().Select(pose => pose.WorldFrom(Bone)).MinBy(TiltRadians);

        public double TiltRadians(Rotation worldFromBone) =>
            Math.Acos(Math.Clamp((OwnWorldFromBone * worldFromBone.Inverse() * Vector3D.UnitY).Y, -1, 1));
    }
}
