using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>How subjects and hand-held cameras begin, before any camera has tied them together.</summary>
internal static class Standing
{
    private const double SpacingMeters = 1.5;

    /// <summary>Subjects stand side by side, the first at the origin.</summary>
    public static Vector3D Place(int subject) => new(subject * SpacingMeters, 0, 0);

    public static BodyState Person(Constants constants, int subject, Vector3D place)
    {
        var state = new BodyState(isPerson: true)
        {
            Position = new(0, constants.InitialProportions(subject).PelvisHeightMeters, 0),
        };
        foreach (var bone in Skeleton.Joints)
            state.WorldFromBone[(int)bone] = constants.Layout.Session.Calibration.Pose.ExpectedWorldFrom(bone);
        state.Transform(constants.Values[constants.Layout.Subject(subject).Facing], place.Horizontal);
        return state;
    }

    /// <summary>A camera in front of the origin, looking at it.</summary>
    public static BodyState Camera()
    {
        var state = new BodyState(isPerson: false) { Position = new(0, 1.4, 3) };
        state.WorldFromBone[0] = Rotation.AboutX(Math.PI);
        return state;
    }

    public static BodyState Body(Constants constants, ChainBody body) =>
        body.IsPerson ? Person(constants, body.Owner, Place(body.Owner)) : Camera();

    /// <summary>The priors of the IMUs that are fixed to cameras.</summary>
    public static IEnumerable<ConstantPrior> CameraImus(Session session) =>
        session.Imus.Index().Where(imu => imu.Item.CameraIndex is not null)
            .SelectMany(imu => MountingGuess.OnCamera(imu.Index, imu.Item, 0));

    /// <summary>The priors that follow from a subject's calibration pose.</summary>
    /// <param name="layout">The session's constants.</param>
    /// <param name="subject">Who held the pose.</param>
    /// <param name="evidence">Has the samples of the hold.</param>
    /// <param name="held">When.</param>
    /// <param name="worldNorth">
    /// The magnetic heading of the first subject who had one, so that all face as they really do. Updated.
    /// </param>
    public static List<ConstantPrior> Calibrate(
        ConstantLayout layout, int subject, Evidence evidence, TimeRange held, ref double? worldNorth)
    {
        var north = MountingGuess.North(layout.Session, subject, evidence, held);
        worldNorth ??= north;
        var facing =
            new ConstantPrior(layout.Subject(subject).Facing, Angles.Wrap(worldNorth - north ?? 0), Angles.Degree);
        return [facing, .. MountingGuess.FromHold(layout.Session, subject, evidence, held)];
    }

    /// <summary>A subject's calibration pose, with how steadily each bone held it.</summary>
    public static Hold Hold(Session session, int subject, Evidence evidence, TimeRange held, Vector3D place)
    {
        var hold = new Hold(held, place);
        foreach (var imu in HeldPose.Worn(session, subject))
        {
            if (evidence.Imus[imu].Between(held.StartSeconds, held.EndSeconds).Samples is { IsEmpty: false } samples)
                hold.SwayRadians[(int)session.Imus[imu].Segment.Bone()] = Stillness.Measure(samples).SwayRadians;
        }

        return hold;
    }

    /// <summary>
    /// The priors of a sensor that is heard for the first time after the calibration pose, or again after a silence.
    /// </summary>
    /// <param name="constants">As they are now.</param>
    /// <param name="imu">The sensor.</param>
    /// <param name="sample">Its first new sample.</param>
    /// <param name="wearer">The body as tracked without it.</param>
    /// <param name="isMounted">Whether its mounting is known.</param>
    public static ConstantPrior[] Rejoin(
        Constants constants, int imu, in ImuSample sample, BodyState wearer, bool isMounted)
    {
        var settings = constants.Layout.Session.Imus[imu];
        var reading = Rotation.YUpFromZUp * sample.ZUpFromSensor;
        var worldFromBone = wearer.WorldFromBone[(int)settings.Segment.Bone()];
        if (!isMounted)
            return MountingGuess.FromBone(constants, imu, reading, worldFromBone);

        // After a mere radio gap the old heading is better than any guess. After a reboot it is far off.
        var realigned = MountingGuess.Realigned(constants, imu, reading, worldFromBone, 25 * Angles.Degree);
        var change = Angles.Wrap(realigned.Mean - constants.At(sample.TimeSeconds).Values[realigned.Constant]);
        return settings.Heading == HeadingKind.Free && Math.Abs(change) > 35 * Angles.Degree ? [realigned] : [];
    }
}
