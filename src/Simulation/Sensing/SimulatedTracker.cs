using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Sensing;

/// <summary>A headset or a controller. Its pose is all but exact, but it sits askew and shifts on the body.</summary>
internal sealed class SimulatedTracker(TrackerOptions options, Noise noise, IMotion motion, Segment segment)
{
    private const double Degree = Math.PI / 180;

    // In a left controller's axes, from Valve's reference hand: the wrist, and the line from there to the knuckles.
    private static readonly Vector3D WristMeters = new(-0.034, 0.037, 0.165);
    private static readonly Vector3D AlongHand = new Vector3D(-0.10, -0.61, -0.78).Normalized();

    public IEnumerable<TrackerSample> Samples()
    {
        var (deviceFromBone, jointMeters) = Usual();
        var looseness = options.ErrorScale * (segment == Segment.Head ? 0.4 : 1);
        for (long index = 0; ; index++)
        {
            var seconds = index / options.RateHz;
            var pose = motion.PoseAt(Math.Max(0, seconds - options.DelaySeconds));
            var askew = noise["askew"].GaussianVector() * 10 + noise["turning"].WanderVector(seconds, 2) * 3;
            var shift = noise["offset"].GaussianVector() * (0.015 * options.ErrorScale)
                + noise["shifting"].WanderVector(seconds, 2) * (0.006 * looseness);
            var jitter = noise["jitter"][index].GaussianVector() * (0.0004 * options.ErrorScale);
            var worldFromDevice =
                pose.WorldFrom(segment.Bone()) * deviceFromBone.Inverse() * Rotation.Exp(askew * (Degree * looseness));
            var position = pose.Position(segment.Bone()) - worldFromDevice * (jointMeters + shift) + jitter;
            yield return new(seconds, position, worldFromDevice);
        }
    }

    /// <summary>A headset is between the eyes, and the back of the left hand faces the controller's -X.</summary>
    private (Rotation DeviceFromBone, Vector3D JointMeters) Usual()
    {
        var across = AlongHand.Cross(-Vector3D.UnitX).Normalized();
        var left = Rotation.FromMatrix(Matrix3.FromColumns(AlongHand, across.Cross(AlongHand), across));
        return segment switch
        {
            Segment.Head => (TrackerSample.HalfTurn, new Vector3D(0, -0.038, 0.048) * motion.Proportions.HeightMeters),
            Segment.LeftHand => (left, WristMeters),
            Segment.RightHand => (left.Mirrored(), WristMeters.Mirrored()),
            _ => (TrackerSample.HalfTurn, new(0, 0, 0.08)),
        };
    }
}
