using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>
/// How subjects begin from the calibration pose. It remembers north, so that all face as they really do.
/// </summary>
internal sealed class PoseStart(Problem problem)
{
    private readonly Session session = problem.Session;
    private readonly MountingGuess guess = new(problem.Layout, problem.Options.Start);

    // The magnetic heading of the first subject who had one.
    private double? worldNorth;

    /// <summary>The priors of the IMUs that are fixed to cameras.</summary>
    public IEnumerable<ConstantPrior> CameraImus() =>
        session.Imus.Index().Where(imu => imu.Item.CameraIndex is not null)
            .SelectMany(imu => guess.OnCamera(imu.Index, imu.Item, 0));

    /// <summary>The prior of which way a subject faced in the pose.</summary>
    /// <param name="tracks">By IMU, with the samples of the pose.</param>
    public ConstantPrior Facing(int subject, ImuTrack[] tracks, TimeRange held)
    {
        var north = guess.North(subject, tracks, held);
        worldNorth ??= north;
        return new(problem.Layout.Body(subject).Facing, Angles.Wrap(worldNorth - north ?? 0), Angles.Degree);
    }

    /// <inheritdoc cref="MountingGuess.FromHold"/>
    public ConstantPrior[] Sensor(int imu, ImuTrack[] tracks, TimeRange held) => guess.FromHold(imu, tracks, held);

    /// <summary>The prior of a heading that is found anew from the pose, while its sensor keeps its mounting.</summary>
    public ConstantPrior ResetHeading(Constants constants, int imu, Rotation reading, BodyState standing) =>
        guess.Realigned(
            constants,
            imu,
            reading,
            standing.WorldFromBone[(int)session.Imus[imu].Segment.Bone()],
            problem.Options.Start.ResetRadians);

    /// <summary>The pose, with how steadily each bone held it.</summary>
    public SubjectStart Describe(int subject, ImuTrack[] tracks, StartingPose pose, Vector3D place)
    {
        var held = pose.Times;
        var swayRadians = new double[Skeleton.JointCount];
        Array.Fill(swayRadians, pose.IsRough ? problem.Options.Diagnosis.RoughPoseRadians : 0);
        foreach (var imu in HeldPose.Worn(session, subject))
        {
            if (!pose.IsRough
                && tracks[imu].Between(held.StartSeconds, held.EndSeconds).Samples is { IsEmpty: false } samples)
            {
                swayRadians[(int)session.Imus[imu].Segment.Bone()] = Stillness.Measure(samples).SwayRadians;
            }
        }

        var anchor = session.HeadsetOf(subject) is null ? place : (Vector3D?)null;
        return new(held.StartSeconds, DefinesWorld: true, new(held, anchor, swayRadians));
    }
}
