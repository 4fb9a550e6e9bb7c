using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>
/// Zero when a joint is at position + worldFromDevice · offset - floor, and its bone is turned as
/// worldFromDevice · deviceFromBone, for the device's pose one delay later.
/// </summary>
/// <remarks>
/// The offset is in the device's axes, which are exact, so that an error of the bone's rotation does not move the
/// joint. Both errors wander smoothly (<see cref="SmoothError"/>), and have the samples' jitter on top.
///
/// A longer delay d moves the expected joint by (v + ω × turned offset) d and turns the expected bone by ω d. Turning
/// what is expected of a bone has the effect of the opposite step of the bone.
/// </remarks>
internal sealed class TrackerFactor(Chain chain, double stepSeconds, TrackedOptions options) : IFactor
{
    private readonly ChainTracker[] trackers = chain.Trackers;
    private readonly Loss loss = Loss.SoftAbsolute(options.OutlierDeviations);
    private readonly SmoothError smooth = new(options.CorrelationSeconds, stepSeconds);

    // By order: the variance that white noise gives a difference.
    private static ReadOnlySpan<double> WhiteGains => [1, 2, 6];

    public void Prepare(Frame frame)
    {
        for (var slot = 0; slot < trackers.Length; slot++)
        {
            var (_, body, bone, places) = trackers[slot];
            ref var reading = ref frame.TrackerReadings[slot];
            if (!reading.IsPresent)
                continue;

            var laterSeconds = places.DelaySeconds(frame.Constants) - reading.DelaySeconds;
            var position = reading.Pose.Position + reading.Velocity * laterSeconds;
            var state = frame.Bodies[body.Slot];
            reading.WorldFromDevice =
                Rotation.Exp(reading.AngularVelocity * laterSeconds) * reading.Pose.WorldFromDevice;
            reading.ErrorMeters =
                state.Positions[(int)bone] - places.MeasuredJoint(frame.Constants, position, reading.WorldFromDevice);
            reading.Error.Update(
                reading.WorldFromDevice * places.DeviceFromBone(frame.Constants), state.WorldFromBone[(int)bone]);
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        for (var slot = 0; slot < trackers.Length; slot++)
        {
            var gap = 0.0;
            for (var order = 0; order < frames.Length && frames[order].TrackerReadings[slot].IsPresent; order++)
            {
                gap = Math.Max(gap, frames[order].TrackerReadings[slot].GapSecondsSquared);
                AddPosition(frames, sink, slot, order, gap);
                AddRotation(frames, sink, slot, order, gap);
            }
        }
    }

    private double Scale(int order, double slow, double jitter, double missed)
    {
        var white = (WhiteGains[order] * jitter * jitter + missed * missed) * smooth.Weight;
        return 1 / Math.Sqrt(Math.Pow(slow * smooth.Ratio(order), 2) + white);
    }

    private void AddPosition(ReadOnlySpan<Frame> frames, ResidualSink sink, int slot, int order, double gap)
    {
        var (_, body, bone, places) = trackers[slot];
        var stencil = SmoothError.Stencil(order);
        var scale = Scale(
            order,
            trackers[slot].IsHeadset ? options.HeadMeters : options.OtherMeters,
            options.JitterMeters,
            options.UsualMetersPerSecondSquared * gap);
        var difference = Vector3D.Zero;
        for (var offset = 0; offset <= order; offset++)
            difference += frames[offset].TrackerReadings[slot].ErrorMeters * stencil[offset];
        if (!sink.Begin(difference * scale, smooth.Weight, loss))
            return;

        for (var offset = 0; offset <= order; offset++)
        {
            var byJoint = scale * stencil[offset];
            new BodyPoint(body, bone, bone).AddJacobian(sink, frames, offset, default, Matrix3.Identity * byJoint);
            if (!sink.WantsConstants)
                continue;

            ref var reading = ref frames[offset].TrackerReadings[slot];
            var turnedOffset = reading.WorldFromDevice * frames[offset].Constants.Vector(places.Offset);
            sink.AddConstant(places.Offset, reading.WorldFromDevice.ToMatrix() * -byJoint);
            sink.AddConstant(places.Space.Floor, Vector3D.UnitY * byJoint);
            AddDelay(sink, places, (reading.Velocity + reading.AngularVelocity.Cross(turnedOffset)) * -byJoint);
        }

        sink.End();
    }

    private void AddRotation(ReadOnlySpan<Frame> frames, ResidualSink sink, int slot, int order, double gap)
    {
        var (_, body, bone, places) = trackers[slot];
        var stencil = SmoothError.Stencil(order);
        var scale = Scale(
            order,
            trackers[slot].IsHeadset ? options.HeadRadians : options.OtherRadians,
            options.JitterRadians,
            options.UsualRadiansPerSecondSquared * gap);
        var difference = Vector3D.Zero;
        for (var offset = 0; offset <= order; offset++)
            difference += frames[offset].TrackerReadings[slot].Error.Radians * stencil[offset];
        if (!sink.Begin(difference * scale, smooth.Weight, loss))
            return;

        for (var offset = 0; offset <= order; offset++)
        {
            ref var reading = ref frames[offset].TrackerReadings[slot];
            var byBone = reading.Error.ByBone * (scale * stencil[offset]);
            sink.Add(sink.Column(offset, body.Column + BodyState.Column(bone)), byBone);
            if (!sink.WantsConstants)
                continue;

            var worldFromUsual = (reading.WorldFromDevice * places.UsualDeviceFromBone).ToMatrix();
            sink.AddConstant(
                places.Mounting, -byBone * worldFromUsual * frames[offset].Constants.RotationJacobian(places.Mounting));
            AddDelay(sink, places, -byBone * reading.AngularVelocity);
        }

        sink.End();
    }

    private static void AddDelay(ResidualSink sink, TrackerConstants places, Vector3D byDelay)
    {
        sink.AddConstant(places.Space.Delay, byDelay);
        sink.AddConstant(places.OwnDelay, byDelay);
    }
}
