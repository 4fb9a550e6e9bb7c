using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>
/// Zero when a bone is turned as its IMU says, AboutY(heading) · reading · inverse(boneFromSensor), but for the part
/// that soft tissue makes the sensor miss. That part is a constant matrix K times the joint's departure from the mean
/// pose.
/// </summary>
/// <remarks>
/// The error is that of the sensor, bone · boneFromSensor, and is only written in the bone's axes as they were when the
/// frame was read. Were those axes to move with the mounting, calibration would turn it so that errors fall on the
/// twist, where they cost least.
///
/// Turning the heading by d turns the reading as the opposite step of the bone would. Turning the mounting by d turns
/// the sensor as the step bone · d would.
/// </remarks>
internal sealed class OrientationFactor(Chain chain, double stepSeconds, FrameUse use, InertialOptions options)
    : IFactor
{
    private readonly ChainImu[] imus = chain.Imus;
    private readonly Loss loss = Loss.SoftAbsolute(options.OrientationOutlierDeviations);

    private readonly OrientationNoise[] noises =
        [.. chain.Imus.Select(imu => new OrientationNoise(imu, stepSeconds, use, options))];
    private readonly int[] joints = [.. chain.Imus.Select(imu => PoseModel.IndexOf(imu.Bone))];

    public void Prepare(Frame frame)
    {
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var imu = imus[slot];
            ref var reading = ref frame.Readings[slot];
            reading.WorldFromOwn = Rotation.AboutY(imu.Places.HeadingRadians(frame.Constants, frame.TimeSeconds));
            if (!reading.IsPresent)
                continue;

            var sensorFromAxes = reading.BoneFromSensor.Inverse();
            var measured =
                reading.WorldFromOwn * reading.YUpFromSensor;
            var worldFromSensor = frame.Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone]
                * frame.Constants.Rotation(imu.Places.Mounting);
            reading.Error.Update(measured * sensorFromAxes, worldFromSensor * sensorFromAxes);
            if (imu.Places.SoftTissue is { } tissue)
                reading.Error.Radians += frame.Constants.Matrix(tissue) * JointRadians(frame, slot);
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var levels = frames[0].Constants.Noise;
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var gapRadians = 0.0;
            for (var order = 0; order < frames.Length && frames[order].Readings[slot].IsPresent; order++)
            {
                ref var latest = ref frames[order].Readings[slot];
                gapRadians = Math.Max(gapRadians, latest.GapRadians);
                var stencil = SmoothError.Stencil(order);
                var difference = Vector3D.Zero;
                for (var offset = 0; offset <= order; offset++)
                    difference += frames[offset].Readings[slot].Error.Radians * stencil[offset];

                var scale =
                    Deviations.Inverse(noises[slot].DeviationRadians(order, levels, latest.ShakeDensity, gapRadians));
                if (!sink.Begin(difference.Scale(scale), noises[slot].Weight, loss))
                    continue;
                for (var offset = 0; offset <= order; offset++)
                    AddJacobian(sink, frames[offset], offset, slot, scale * stencil[offset]);
                if (order == 0 && sink.WantsTally)
                    Tally(sink, slot, noises[slot].RelativeVariance(levels, latest.ShakeDensity, gapRadians));
                sink.End();
            }
        }
    }

    private Vector3D JointRadians(Frame frame, int slot) =>
        frame.People[imus[slot].Body.Slot].Coordinates[joints[slot]] - PoseModel.Mean[joints[slot]];

    private void Tally(ResidualSink sink, int slot, Vector3D variances)
    {
        var places = imus[slot].Places;
        var twist = noises[slot].TwistAxis;
        sink.Tally(places.SwingNoise, new Vector3D(1, 1, 1) - twist, variances);
        sink.Tally(places.TwistNoise, twist, variances);
    }

    private void AddJacobian(ResidualSink sink, Frame frame, int frameOffset, int slot, Vector3D scale)
    {
        var imu = imus[slot];
        var byBone = frame.Readings[slot].Error.ByBone.ScaleRows(scale);
        sink.Add(sink.Column(frameOffset, imu.Body.Column + BodyState.Column(imu.Bone)), byBone);
        if (imu.Places.SoftTissue is { } tissue)
        {
            var jointByBone = frame.People[imu.Body.Slot].CoordinatesByBone[joints[slot]];
            JointTerms.Add(
                sink,
                frameOffset,
                imu.Body,
                joints[slot],
                frame.Constants.Matrix(tissue).ScaleRows(scale) * jointByBone);
            for (var row = 0; sink.WantsConstants && row < 3; row++)
            {
                sink.AddConstant(
                    tissue + 3 * row, Matrix3.Outer(Vector3D.Unit(row) * scale[row], JointRadians(frame, slot)));
            }
        }

        if (!sink.WantsConstants)
            return;

        var mounting = imu.Places.Mounting;
        var worldFromBone = frame.Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone];
        sink.AddConstant(mounting, byBone * worldFromBone.ToMatrix() * frame.Constants.RotationJacobian(mounting));
        imu.Places.AddHeadingJacobian(sink, frame, -byBone.Column1);
    }
}
