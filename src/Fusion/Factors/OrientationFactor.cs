using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Factors;

/// <summary>Zero when a bone is turned as its IMU says: AboutY(heading) · reading · inverse(boneFromSensor).</summary>
/// <remarks>
/// Turning the heading by d turns the expected rotation as the opposite step of the bone would. Turning the mounting
/// by d puts Exp(d) in front of the error's rotation.
/// </remarks>
internal sealed class OrientationFactor(Chain chain, double stepSeconds) : IFactor
{
    private static readonly Loss Loss = Loss.SoftAbsolute(3);

    private readonly SmoothError smooth = new(correlationSeconds: 1.5, stepSeconds);
    private readonly Vector3D[] deviations = [.. chain.Imus.Select(DeviationRadians)];
    private readonly Vector3D[] wobbleRadians = [.. chain.Imus.Select(imu => Wobble(imu) * Math.Pow(stepSeconds, 1.5))];

    public void Prepare(Frame frame)
    {
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            var imu = chain.Imus[slot];
            ref var reading = ref frame.Readings[slot];
            if (!reading.IsPresent)
                continue;
            var expected = frame.Constants.MeasuredBone(imu.Index, frame.TimeSeconds, reading.YUpFromSensor);
            reading.Error.Update(expected, frame.Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone]);
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            var gapRadians = 0.0;
            for (var order = 0; order < frames.Length && frames[order].Readings[slot].IsPresent; order++)
            {
                gapRadians = Math.Max(gapRadians, frames[order].Readings[slot].GapRadians);
                var stencil = SmoothError.Stencil(order);
                var difference = Vector3D.Zero;
                for (var offset = 0; offset <= order; offset++)
                    difference += frames[offset].Readings[slot].Error.Radians * stencil[offset];
                var deviation = deviations[slot] * smooth.Ratio(order);
                var scale = Deviations.Inverse(order < 2
                    ? Deviations.Widen(deviation, gapRadians)
                    : Deviations.Widen(deviation / Math.Sqrt(smooth.Weight) + wobbleRadians[slot], 2 * gapRadians));
                if (!sink.Begin(difference.Scale(scale), order < 2 ? smooth.Weight : 1, Loss))
                    continue;
                for (var offset = 0; offset <= order; offset++)
                    AddJacobian(sink, frames, offset, slot, scale * stencil[offset]);
                sink.End();
            }
        }
    }

    /// <summary>Besides wandering, a sensor wobbles: a white angular acceleration of this density, in rad/s^1.5.</summary>
    private static Vector3D Wobble(ChainImu imu) => imu.Bone switch
    {
        // The thigh has the most flesh to shake.
        Joint.LeftHip or Joint.RightHip => Deviations.ByAxis(imu.Bone, swing: 2.4, twist: 0.8),
        Joint.LeftKnee or Joint.RightKnee or Joint.LeftAnkle or Joint.RightAnkle => new(0.8, 0.8, 0.8),
        _ => new(0.6, 0.6, 0.6),
    };

    /// <summary>Flesh turns about a limb far more than it swings across it.</summary>
    private static Vector3D DeviationRadians(ChainImu imu) => !imu.Body.IsPerson
        ? new Vector3D(1, 1, 1) * (1.5 * Degree)
        : Deviations.ByAxis(imu.Bone, 2.5, imu.Bone switch
        {
            Joint.LeftElbow or Joint.RightElbow => 13,
            Joint.LeftShoulder or Joint.RightShoulder or Joint.LeftHip or Joint.RightHip or Joint.LeftKnee or Joint.RightKnee => 8,
            _ => 3.5,
        }) * Degree;

    private void AddJacobian(ResidualSink sink, ReadOnlySpan<Frame> frames, int frameOffset, int slot, Vector3D scale)
    {
        var (frame, imu) = (frames[frameOffset], chain.Imus[slot]);
        ref var error = ref frame.Readings[slot].Error;
        var byBone = error.ByBone.ScaleRows(scale);
        sink.Add(sink.Column(frameOffset, imu.Body.Column + BodyState.Column(imu.Bone)), byBone);
        if (!sink.WantsConstants)
            return;
        var mounting = ConstantLayout.Imu(imu.Index).Mounting;
        var byMounting = Rotation.InverseLeftJacobian(error.Radians).ScaleRows(scale);
        sink.AddConstant(mounting, byMounting * frame.Constants.RotationJacobian(mounting));
        Heading.AddJacobian(sink, frame, imu, -byBone.Column1);
    }
}
