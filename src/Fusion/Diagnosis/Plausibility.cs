using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// Judges a result by what a good fit cannot hide: joints past their limits, feet that slide, huge corrections, and
/// readings that the body does not explain. It knows no cause, and so gives no advice.
/// </summary>
internal sealed class Plausibility(Session session, DiagnosisOptions options)
{
    private const int MostSamples = 1500;

    /// <summary>Only the sensor that is furthest out is named, since it drags its neighbours along.</summary>
    public IEnumerable<Finding> OfSensors(CalibrationResult result, int subject)
    {
        var sensors = session.Imus
            .Zip(result.Imus, (imu, found) => (imu.Id, Found: found, IsWorn: imu.SubjectIndex == subject))
            .Where(imu => imu.Found is not null)
            .ToList();
        Finding? Worst(Func<ImuCalibration, double?> read, double bound, Func<string, double, string> describe) =>
            sensors.Where(imu => imu.IsWorn)
                .Select(imu => (imu.Id, Value: read(imu.Found!) ?? 0))
                .DefaultIfEmpty()
                .MaxBy(imu => imu.Value) is var (id, value) ? Judge(value / bound, () => describe(id, value)) : null;

        Finding?[] findings =
        [
            Worst(imu => imu.AccelerationFit, options.UnexplainedMetersPerSecondSquared, (id, value) =>
                Invariant($"The sensor {id} fits poorly: {value:0.0} m/s² of its acceleration is not the body's.")),
            Worst(
                imu => imu.OrientationFitRadians,
                options.MisfitRadians,
                (id, value) => $"The sensor {id} fits poorly: " + Invariant(
                    $"it is turned {value / Angles.Degree:0} degrees from its bone, on average.")),
            Worst(
                imu => imu.MountingCorrectionRadians,
                options.CorrectionRadians,
                (id, value) => Invariant(
                    $"The sensor {id} sits {value / Angles.Degree:0} degrees from where the calibration pose had it.")),
            OfTrackers(result, subject),
        ];
        return findings.OfType<Finding>();
    }

    /// <param name="poses">One subject's, evenly spaced.</param>
    public IEnumerable<Finding> OfMotion(IReadOnlyList<SubjectPose> poses)
    {
        List<MotionSample> samples = [];
        for (var index = 1; index < poses.Count; index += 1 + poses.Count / MostSamples)
        {
            if (poses[index] is { State: not TrackingState.Lost } pose)
                samples.Add(Sample(poses[index - 1], pose));
        }

        return samples.Count == 0 ? [] : OfMotion(samples, poses[0].SubjectIndex);
    }

    /// <summary>Of two poses that follow each other.</summary>
    public MotionSample Sample(SubjectPose before, SubjectPose after) =>
        new(JointsPastLimits(after.Pose), PlantedVelocity(before, after));

    public IEnumerable<Finding> OfMotion(IReadOnlyCollection<MotionSample> samples, int subject)
    {
        var pastCounts = new int[PoseModel.JointCount];
        foreach (var sample in samples)
        {
            for (var joint = 0; joint < pastCounts.Length; joint++)
                pastCounts[joint] += sample.JointsPastLimits >> joint & 1;
        }

        var slides = samples.Select(sample => sample.PlantedVelocity).OfType<Vector3D>().ToList();
        var count = samples.Count;
        var id = session.Subjects[subject].Id;
        var (worst, pastCount) = pastCounts.Index().MaxBy(joint => joint.Item);
        var share = (double)pastCount / count;
        var sliding = slides.Count > count / 10 ? MedianScatter(slides) : 0;
        Finding?[] findings =
        [
            Judge(
                share / options.PastLimitShare,
                () => $"The {PoseModel.Joints[worst].Name()} of {id} " + Invariant(
                    $"is past what a body can do for {share:0%} of the time.")),
            Judge(sliding / options.SlidingMetersPerSecond, () =>
                Invariant($"The planted feet of {id} slide at {sliding:0.00} m/s.")),
        ];
        return findings.OfType<Finding>();
    }

    private Finding? OfTrackers(CalibrationResult result, int subject)
    {
        var (id, meters) = session.Trackers
            .Zip(result.Trackers, (tracker, found) => (tracker, found))
            .Where(pair => pair.tracker.SubjectIndex == subject)
            .Select(pair => (pair.tracker.Id, Meters: pair.found?.PositionFitMeters ?? 0))
            .DefaultIfEmpty()
            .MaxBy(fit => fit.Meters);
        return Judge(meters / options.TrackerMisfitMeters, () => Invariant(
            $"The tracker {id} fits poorly: it is {100 * meters:0} cm from where its segment can be, on average."));
    }

    private static Finding? Judge(double shareOfBound, Func<string> describe) =>
        shareOfBound > 1 ? new(shareOfBound > 2 ? Verdict.Bad : Verdict.Doubtful, describe()) : null;

    /// <summary>Feet that all move alike stand on a belt, so only what they do besides counts as sliding.</summary>
    private static double MedianScatter(List<Vector3D> velocities)
    {
        double Median(Func<Vector3D, double> read) => velocities.Select(read).Order().ElementAt(velocities.Count / 2);
        var belt = new Vector3D(Median(velocity => velocity.X), 0, Median(velocity => velocity.Z));
        return Math.Min(Median(velocity => velocity.Length), Median(velocity => (velocity - belt).Length));
    }

    /// <summary>Of an ankle whose foot is flat on the floor.</summary>
    private static Vector3D? PlantedVelocity(SubjectPose before, SubjectPose after)
    {
        Vector3D Velocity(Joint ankle) =>
            (after.Pose.Position(ankle) - before.Pose.Position(ankle)) / (after.TimeSeconds - before.TimeSeconds);
        var (leftHeel, leftBall, rightHeel, rightBall) = after.Contacts;
        return leftHeel && leftBall ? Velocity(Joint.LeftAnkle)
            : rightHeel && rightBall ? Velocity(Joint.RightAnkle)
            : null;
    }

    private int JointsPastLimits(Pose pose)
    {
        var bits = 0;
        var state = BodyState.FromPose(pose);
        for (var index = 0; index < PoseModel.JointCount; index++)
        {
            var joint = PoseModel.Joints[index];
            var angles = JointCoordinates.Of(
                joint, state.WorldFromBone[(int)joint.Parent()].Inverse() * state.WorldFromBone[(int)joint]);
            bits |= PoseModel.PastLimits(index, angles).Length > options.PastLimitRadians ? 1 << index : 0;
        }

        return bits;
    }
}

/// <param name="JointsPastLimits">A bit for each of <see cref="PoseModel.Joints"/>.</param>
internal readonly record struct MotionSample(int JointsPastLimits, Vector3D? PlantedVelocity);
