using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>One person's IMUs and trackers in some evidence, calibrated by some constants.</summary>
internal sealed class WornHistory(Chain chain, ChainBody person, MotionOptions options) : ISensorHistory
{
    private readonly ChainImu?[] imuOfSegment =
    [
        .. Enum.GetValues<Segment>().Select(segment =>
            chain.Imus.LastOrDefault(imu => imu.Body == person && chain.Session.Imus[imu.Index].Segment == segment)),
    ];

    private readonly ChainTracker?[] trackerOfSegment =
    [
        .. Enum.GetValues<Segment>().Select(segment =>
            chain.Trackers.LastOrDefault(tracker => tracker.Body == person && tracker.Bone == segment.Bone())),
    ];

    private ImuTrack[] tracks = [];
    private TrackerTrack[] trackerTracks = [];
    private Constants? constants;

    public bool Wears(Segment segment) => imuOfSegment[(int)segment] is not null;

    public void Use(Evidence evidence, Constants calibration)
    {
        tracks = evidence.Imus;
        trackerTracks = evidence.Trackers;
        constants = calibration;
    }

    public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
    {
        worldFromBone = default;
        if (imuOfSegment[(int)segment] is not { } imu
            || !(tracks[imu.Index].TryGetOrientation(timeSeconds, out var reading, out _)
                || TryHold(imu, timeSeconds, out reading)))
        {
            return false;
        }

        worldFromBone = imu.Places.MeasuredBone(constants!, timeSeconds, reading);
        return true;
    }

    public bool TryGetMeanAcceleration(
        Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
    {
        var imu = imuOfSegment[(int)segment]!;
        var mean = tracks[imu.Index].Between(startSeconds + Stamps.RoundingSeconds, endSeconds + Stamps.RoundingSeconds)
            .MeanAcceleration();
        acceleration = Rotation.AboutY(imu.Places.HeadingRadians(constants!, endSeconds)) * mean.GetValueOrDefault();
        return mean is not null;
    }

    public bool TryGetTracked(Segment segment, double timeSeconds, out Rotation worldFromBone, out Vector3D position)
    {
        worldFromBone = default;
        position = default;
        if (trackerOfSegment[(int)segment] is not { Index: var index, Places: var places }
            || !trackerTracks[index].TryRead(timeSeconds + places.DelaySeconds(constants!), out var pose, out _))
        {
            return false;
        }

        worldFromBone = pose.WorldFromDevice * places.DeviceFromBone(constants!);
        position = places.MeasuredJoint(constants!, pose.Position, pose.WorldFromDevice);
        return true;
    }

    /// <summary>
    /// A silent sensor's last reading, if the wearer's others lie as they did then. At rest that beats a guess.
    /// </summary>
    private bool TryHold(ChainImu silent, double timeSeconds, out Rotation reading)
    {
        reading = default;
        if (tracks[silent.Index].Between(double.NegativeInfinity, timeSeconds).Samples is not [.., var last])
            return false;

        var isResting = false;
        foreach (var imu in imuOfSegment)
        {
            if (imu is null
                || !tracks[imu.Index].TryGetOrientation(timeSeconds, out var now, out _)
                || !tracks[imu.Index].TryGetOrientation(last.TimeSeconds, out var then, out _))
            {
                continue;
            }

            if (now.AngleTo(then) > options.RestingRadians)
                return false;
            isResting = true;
        }

        reading = Rotation.YUpFromZUp * last.ZUpFromSensor;
        return isResting;
    }
}
