using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>The places of the constants that one subject's trackers share.</summary>
/// <param name="Floor">Metres: the floor's height in their space.</param>
/// <param name="Delay">Seconds by which their stamps lag the motion.</param>
internal readonly record struct SpaceConstants(int Floor, int Delay)
{
    public static SpaceConstants Add(ConstantLayout layout, int subject, TrackedOptions options)
    {
        var isEstimated = layout.Calibration >= SelfCalibration.Sensors;
        return new(
            layout.Add(new(layout.Subject(subject), "floor", new Gaussian(0, options.FloorMeters))
            {
                IsEstimated = isEstimated,
                LargestStep = 0.1,
            }),
            layout.Add(new(layout.Subject(subject), "trackers' delay", new Gaussian(0, options.DelaySeconds))
            {
                IsEstimated = isEstimated,
                LargestStep = 0.03,
            }));
    }
}

/// <summary>The places of one tracker's constants, with its figures of fit.</summary>
internal sealed class TrackerConstants
{
    public TrackerConstants(
        ConstantLayout layout, TrackerSettings tracker, SpaceConstants space, TrackedOptions options)
    {
        var owner = new ConstantOwner(tracker.Id, tracker.SubjectIndex);
        var isEstimated = layout.Calibration >= SelfCalibration.Sensors;
        var heightMeters = layout.Session.Subjects[tracker.SubjectIndex].HeightMeters;
        var isUsual = tracker.IsHeadset || (tracker.IsController && tracker.IsOriginKnown);
        var offsetPrior = Gaussian.Of(
            UsualTrackers.Offset(tracker, heightMeters),
            isUsual ? options.OffsetMeters : options.UnknownOffsetMeters,
            options.OffsetRepeatsPerSecond);
        var mountingRadians = tracker.IsHeadset
            ? new Vector3D(options.HeadsetPitchRadians, options.HeadsetSkewRadians, options.HeadsetSkewRadians)
            : new Vector3D(1, 1, 1) * options.MountingRadians;

        Space = space;
        UsualDeviceFromBone = UsualTrackers.DeviceFromBone(tracker.Segment);
        Offset = layout.Add(new(owner, "offset", offsetPrior) { IsEstimated = isEstimated, LargestStep = 0.1 });
        Mounting = layout.Add(new(owner, "mounting", Gaussian.Of(default, mountingRadians))
        {
            IsEstimated = isEstimated,
            LargestStep = 0.4,
            IsRotation = true,
        });
        OwnDelay = layout.Add(new(owner, "delay", new Gaussian(0, options.OwnDelaySeconds))
        {
            IsEstimated = isEstimated,
            LargestStep = 0.03,
        });
        SquaredMetersFit = layout.AddFit();
        SquaredRadiansFit = layout.AddFit();
    }

    public SpaceConstants Space { get; }

    public Rotation UsualDeviceFromBone { get; }

    /// <summary>Metres from the device to its joint, in the device's axes.</summary>
    public int Offset { get; }

    /// <summary>The rotation vector that follows <see cref="UsualDeviceFromBone"/>, in the bone's axes.</summary>
    public int Mounting { get; }

    /// <summary>Seconds on top of the shared delay.</summary>
    public int OwnDelay { get; }

    public int SquaredMetersFit { get; }

    public int SquaredRadiansFit { get; }

    public double DelaySeconds(Constants constants) => constants.Values[Space.Delay] + constants.Values[OwnDelay];

    public Rotation DeviceFromBone(Constants constants) => UsualDeviceFromBone * constants.Rotation(Mounting);

    /// <summary>Where a pose of the device puts its joint, over a floor at 0.</summary>
    public Vector3D MeasuredJoint(Constants constants, Vector3D position, Rotation worldFromDevice) =>
        position + worldFromDevice * constants.Vector(Offset) - Vector3D.UnitY * constants.Values[Space.Floor];
}
