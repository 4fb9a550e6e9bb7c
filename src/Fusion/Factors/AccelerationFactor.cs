using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>
/// Zero when the second difference of an IMU's position equals its reading, turned into the world and less gravity
/// (von Marcard et al., Sparse Inertial Poser, 2017).
/// </summary>
internal sealed class AccelerationFactor(Chain chain, double stepSeconds) : IFactor
{
    // A sensor shakes on the flesh under it, and more so the harder the limb moves.
    private const double RestingDeviation = 0.65;
    private const double ShareOfReading = 0.08;
    private static readonly Loss Loss = Loss.SoftAbsolute(2.5);

    private readonly double weight = new SlowError(correlationSeconds: 0.04, stepSeconds).LevelWeight;

    /// <summary>The residual in m/s² of the IMU in this slot, at the middle of three frames.</summary>
    public static Vector3D Unexplained(ChainImu imu, int slot, ReadOnlySpan<Frame> frames)
    {
        var (point, leverArm) = (new BodyPoint(imu.Body, imu.Bone, imu.Bone), LeverArm(imu, frames));
        Vector3D At(Frame frame) => point.Locate(frame, point.Turn(frame, leverArm));
        var stepSeconds = (frames[2].TimeSeconds - frames[0].TimeSeconds) / 2;
        return (At(frames[0]) - 2 * At(frames[1]) + At(frames[2])) / (stepSeconds * stepSeconds) - Measured(imu, slot, frames[1]);
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        for (var slot = 0; frames.Length == 3 && slot < chain.Imus.Length; slot++)
        {
            var imu = chain.Imus[slot];
            ref var reading = ref frames[1].Readings[slot];
            if (reading.AccelerationCoverage == 0)
                continue;
            var scale = 1 / (RestingDeviation + ShareOfReading * reading.Acceleration.Length);
            if (!sink.Begin(Unexplained(imu, slot, frames) * scale, weight * reading.AccelerationCoverage, Loss))
                continue;

            var point = new BodyPoint(imu.Body, imu.Bone, imu.Bone);
            for (var offset = 0; offset < 3; offset++)
            {
                var byPoint = Matrix3.Identity * ((offset == 1 ? -2 : 1) * scale / (stepSeconds * stepSeconds));
                point.AddJacobian(sink, frames, offset, point.Turn(frames[offset], LeverArm(imu, frames)), byPoint);
                if (sink.WantsConstants)
                    point.AddOffsetJacobian(sink, frames[offset], ConstantLayout.Imu(imu.Index).LeverArm, byPoint);
            }

            if (sink.WantsConstants)
                Heading.AddJacobian(sink, frames[1], imu, Measured(imu, slot, frames[1]).Cross(Vector3D.UnitY) * scale);
            sink.End();
        }
    }

    private static Vector3D LeverArm(ChainImu imu, ReadOnlySpan<Frame> frames) =>
        frames[1].Constants.Vector(ConstantLayout.Imu(imu.Index).LeverArm);

    private static Vector3D Measured(ChainImu imu, int slot, Frame frame) =>
        Rotation.AboutY(frame.Constants.HeadingRadians(imu.Index, frame.TimeSeconds)) * frame.Readings[slot].Acceleration;
}
