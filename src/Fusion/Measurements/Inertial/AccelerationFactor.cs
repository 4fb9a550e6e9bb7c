using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>
/// Zero when the second difference of an IMU's position equals its reading, turned into the world and less gravity
/// (von Marcard et al., Sparse Inertial Poser, 2017).
/// </summary>
/// <remarks>
/// Flesh, and a joint that rolls as it bends, give the same wrong acceleration in every stride. Counted afresh each
/// time, that would set the bones' mean angles. So the chain that leads to a sensor passes each knee, ankle and elbow
/// at a pivot, a constant offset that only this factor has. However long the take, accelerations then know a bone's
/// mean angle no better than the pivot's prior allows.
/// </remarks>
internal sealed class AccelerationFactor(Chain chain, double stepSeconds, FrameUse use) : IFactor
{
    // A sensor shakes on the flesh under it, and more so the harder the limb moves.
    private const double RestingDeviation = 0.65;
    private const double ShareOfReading = 0.08;

    // The levels are learned on motion that the constants were fitted to. Live, each new motion shows errors of theirs
    // that none has yet. Sparse rigs do without this, since their bare bones have little else to go by.
    private const double LiveWidening = 1.75;

    private static readonly Loss Loss = Loss.SoftAbsolute(2.5);

    // By bone: the joints with pivots on the way to it.
    private static readonly Joint[][] PivotsAbove =
    [
        .. Skeleton.Joints.Select(
            bone => SubjectConstants.PivotJoints.Where(joint => bone.IsAtOrBelow(joint)).ToArray()),
    ];

    private readonly double weight = new SlowError(correlationSeconds: 0.04, stepSeconds).LevelWeight;
    private readonly double[] widenings =
        [.. chain.Imus.Select(imu => use == FrameUse.Live && !HasBareLimb(chain, imu.Body) ? LiveWidening : 1)];

    /// <summary>The residual in m/s² of the IMU in this slot, at the middle of three frames.</summary>
    public static Vector3D Unexplained(ChainImu imu, int slot, ReadOnlySpan<Frame> frames)
    {
        var constants = frames[1].Constants;
        var difference = Locate(imu, frames[0], constants) - 2 * Locate(imu, frames[1], constants)
            + Locate(imu, frames[2], constants);
        var stepSeconds = (frames[2].TimeSeconds - frames[0].TimeSeconds) / 2;
        return difference / (stepSeconds * stepSeconds) - Measured(imu, slot, frames[1]);
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        for (var slot = 0; frames.Length == 3 && slot < chain.Imus.Length; slot++)
        {
            var imu = chain.Imus[slot];
            var constants = frames[1].Constants;
            ref var reading = ref frames[1].Readings[slot];
            if (reading.AccelerationCoverage == 0)
                continue;

            var resting = RestingDeviation * constants.Noise.Of(imu.Index, ImuNoise.RestingAcceleration);
            var moving = ShareOfReading * reading.Acceleration.Length
                * constants.Noise.Of(imu.Index, ImuNoise.MovingAcceleration);
            var scale = 1 / ((resting + moving) * widenings[slot]);
            if (!sink.Begin(Unexplained(imu, slot, frames) * scale, weight * reading.AccelerationCoverage, Loss))
                continue;

            for (var offset = 0; offset < 3; offset++)
                AddJacobian(sink, frames, offset, imu, (offset == 1 ? -2 : 1) * scale / (stepSeconds * stepSeconds));
            if (sink.WantsConstants)
            {
                Heading.AddJacobian(sink, frames[1], imu, Measured(imu, slot, frames[1]).Cross(Vector3D.UnitY) * scale);
                sink.AddConstant(
                    ConstantLayout.Imu(imu.Index).AccelerationDelay,
                    WorldFromOwn(imu, frames[1]) * reading.Jerk * -scale);
            }

            if (sink.WantsTally)
            {
                var ones = new Vector3D(1, 1, 1);
                var variances = ones / (weight * reading.AccelerationCoverage);
                sink.Tally(
                    NoiseLevels.Group(imu.Index, ImuNoise.RestingAcceleration), ones * (resting * scale), variances);
                sink.Tally(
                    NoiseLevels.Group(imu.Index, ImuNoise.MovingAcceleration), ones * (moving * scale), variances);
            }

            sink.End();
        }
    }

    /// <summary>Whether a sensor lies beyond a thigh or an upper arm that has none.</summary>
    private static bool HasBareLimb(Chain chain, ChainBody body)
    {
        var bones = chain.Imus.Where(imu => imu.Body == body).Select(imu => imu.Bone).ToList();
        return SubjectConstants.FleshyBones.Any(
            upper => !bones.Contains(upper) && bones.Exists(bone => bone.IsAtOrBelow(upper)));
    }

    private static Vector3D Locate(ChainImu imu, Frame frame, Constants constants)
    {
        var point = new BodyPoint(imu.Body, imu.Bone, imu.Bone);
        var place = point.Locate(frame, point.Turn(frame, constants.Vector(ConstantLayout.Imu(imu.Index).LeverArm)));
        foreach (var joint in PivotsAbove[(int)imu.Bone])
        {
            place += new BodyPoint(imu.Body, joint, joint.Parent())
                .Turn(frame, constants.Vector(Pivot(imu, joint, constants)));
        }
        return place;
    }

    private static void AddJacobian(
        ResidualSink sink, ReadOnlySpan<Frame> frames, int offset, ChainImu imu, double scale)
    {
        var frame = frames[offset];
        var constants = frames[1].Constants;
        var byPoint = Matrix3.Identity * scale;
        var point = new BodyPoint(imu.Body, imu.Bone, imu.Bone);
        var leverArm = ConstantLayout.Imu(imu.Index).LeverArm;
        point.AddJacobian(sink, frames, offset, point.Turn(frame, constants.Vector(leverArm)), byPoint);
        if (sink.WantsConstants)
            point.AddOffsetJacobian(sink, frame, leverArm, byPoint);

        foreach (var joint in PivotsAbove[(int)imu.Bone])
        {
            var pivot = new BodyPoint(imu.Body, joint, joint.Parent());
            var turned = pivot.Turn(frame, constants.Vector(Pivot(imu, joint, constants)));
            sink.Add(
                sink.Column(offset, imu.Body.Column + BodyState.Column(pivot.Bone)), Matrix3.Cross(turned * -scale));
            if (sink.WantsConstants)
                pivot.AddOffsetJacobian(sink, frame, Pivot(imu, joint, constants), byPoint);
        }
    }

    private static int Pivot(ChainImu imu, Joint joint, Constants constants) =>
        constants.Layout.Subject(imu.Body.Owner).Pivot(joint);

    private static Rotation WorldFromOwn(ChainImu imu, Frame frame) =>
        Rotation.AboutY(frame.Constants.HeadingRadians(imu.Index, frame.TimeSeconds));

    /// <summary>With a longer delay than the frame was read with, its acceleration is in later samples.</summary>
    private static Vector3D Measured(ChainImu imu, int slot, Frame frame)
    {
        ref var reading = ref frame.Readings[slot];
        var laterSeconds = frame.Constants.AccelerationDelaySeconds(imu.Index) - reading.AccelerationDelaySeconds;
        return WorldFromOwn(imu, frame) * (reading.Acceleration + reading.Jerk * laterSeconds);
    }
}
