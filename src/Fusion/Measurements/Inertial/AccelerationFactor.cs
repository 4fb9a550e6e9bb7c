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
internal sealed class AccelerationFactor(Chain chain, double stepSeconds, FrameUse use, InertialOptions options)
    : IFactor
{
    private readonly ChainImu[] imus = chain.Imus;
    private readonly Loss loss = Loss.SoftAbsolute(options.AccelerationOutlierDeviations);
    private readonly double weight = new SlowError(options.AccelerationCorrelationSeconds, stepSeconds).LevelWeight;

    private readonly double[] widenings = Array.ConvertAll(chain.Imus, imu =>
        use == FrameUse.Live && !HasBareLimb(chain, imu.Body) ? options.LiveAccelerationWidening : 1);

    /// <summary>The residual in m/s² of the IMU in this slot, at the middle of three prepared frames.</summary>
    public static Vector3D Unexplained(ChainImu imu, int slot, ReadOnlySpan<Frame> frames)
    {
        var difference = frames[0].Readings[slot].Position - 2 * frames[1].Readings[slot].Position
            + frames[2].Readings[slot].Position;
        var stepSeconds = (frames[2].TimeSeconds - frames[0].TimeSeconds) / 2;
        return difference / (stepSeconds * stepSeconds) - Measured(imu, slot, frames[1]);
    }

    public void Prepare(Frame frame)
    {
        var readings = frame.Readings;
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var imu = imus[slot];
            var point = new BodyPoint(imu.Body, imu.Bone, imu.Bone);
            var position = point.Locate(frame, point.Turn(frame, frame.Constants.Vector(imu.Places.LeverArm)));
            foreach (var (joint, offset) in imu.Pivots)
                position += new BodyPoint(imu.Body, joint, joint.Parent()).Turn(frame, frame.Constants.Vector(offset));
            readings[slot].Position = position;
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        for (var slot = 0; frames.Length == 3 && slot < imus.Length; slot++)
        {
            var imu = imus[slot];
            ref var reading = ref frames[1].Readings[slot];
            if (reading.AccelerationCoverage == 0)
                continue;

            var levels = frames[1].Constants.Noise;
            var resting = options.RestingMetersPerSecondSquared * levels[imu.Places.RestingAccelerationNoise];
            var moving =
                options.ShareOfAcceleration * reading.Acceleration.Length * levels[imu.Places.MovingAccelerationNoise];
            var scale = 1 / ((resting + moving) * widenings[slot]);
            if (!sink.Begin(Unexplained(imu, slot, frames) * scale, weight * reading.AccelerationCoverage, loss))
                continue;

            for (var offset = 0; offset < 3; offset++)
                AddJacobian(sink, frames, offset, imu, (offset == 1 ? -2 : 1) * scale / (stepSeconds * stepSeconds));
            if (sink.WantsConstants)
            {
                imu.Places.AddHeadingJacobian(
                    sink, frames[1], Measured(imu, slot, frames[1]).Cross(Vector3D.UnitY) * scale);
                sink.AddConstant(imu.Places.AccelerationDelay, reading.WorldFromOwn * reading.Jerk * -scale);
            }

            if (sink.WantsTally)
            {
                var ones = new Vector3D(1, 1, 1);
                var variances = ones / (weight * reading.AccelerationCoverage);
                sink.Tally(imu.Places.RestingAccelerationNoise, ones * (resting * scale), variances);
                sink.Tally(imu.Places.MovingAccelerationNoise, ones * (moving * scale), variances);
            }

            sink.End();
        }
    }

    /// <summary>Whether a sensor lies beyond a thigh or an upper arm that has none.</summary>
    private static bool HasBareLimb(Chain chain, ChainBody body)
    {
        var bones = chain.Imus.Where(imu => imu.Body == body).Select(imu => imu.Bone).ToList();
        return Skeleton.Joints.Any(upper =>
            ImuConstants.IsFleshy(upper) && !bones.Contains(upper) && bones.Exists(bone => bone.IsAtOrBelow(upper)));
    }

    private static void AddJacobian(
        ResidualSink sink, ReadOnlySpan<Frame> frames, int frameOffset, ChainImu imu, double scale)
    {
        var frame = frames[frameOffset];
        var byPoint = Matrix3.Identity * scale;
        var point = new BodyPoint(imu.Body, imu.Bone, imu.Bone);
        point.AddJacobian(
            sink, frames, frameOffset, point.Turn(frame, frame.Constants.Vector(imu.Places.LeverArm)), byPoint);
        if (sink.WantsConstants)
            point.AddOffsetJacobian(sink, frame, imu.Places.LeverArm, byPoint);

        foreach (var (joint, offset) in imu.Pivots)
        {
            var pivot = new BodyPoint(imu.Body, joint, joint.Parent());
            var turned = pivot.Turn(frame, frame.Constants.Vector(offset));
            sink.Add(
                sink.Column(frameOffset, imu.Body.Column + BodyState.Column(pivot.Bone)),
                Matrix3.Cross(turned * -scale));
            if (sink.WantsConstants)
                pivot.AddOffsetJacobian(sink, frame, offset, byPoint);
        }
    }

    /// <summary>With a longer delay than the frame was read with, its acceleration is in later samples.</summary>
    private static Vector3D Measured(ChainImu imu, int slot, Frame frame)
    {
        ref var reading = ref frame.Readings[slot];
        var laterSeconds = frame.Constants.Values[imu.Places.AccelerationDelay] - reading.AccelerationDelaySeconds;
        return reading.WorldFromOwn * (reading.Acceleration + reading.Jerk * laterSeconds);
    }
}
