using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>Puts the constants into users' terms, against where each sensor started.</summary>
internal sealed class CalibrationReport(Session session)
{
    private readonly double[] firstHeadings = new double[session.Imus.Count];
    private readonly Rotation?[] firstMountings = new Rotation?[session.Imus.Count];

    public void NoteRestarts(Stretch stretch)
    {
        for (var imu = 0; imu < session.Imus.Count; imu++)
        {
            if (stretch.Restarts.TryGetValue(stretch.Constants.Layout.Imu(imu).Heading, out var heading))
                firstHeadings[imu] = heading.Mean;
            if (stretch.Restarts.ContainsKey(stretch.Constants.Layout.Imu(imu).Mounting))
                firstMountings[imu] = stretch.Constants.BoneFromSensor(imu);
        }
    }

    public CalibrationResult Describe(
        StretchList stretches, PlacementState placement, IReadOnlyList<double> deviations)
    {
        var endSeconds = stretches[^1].Times.EndSeconds;
        var fits = stretches
            .SelectMany(stretch => stretch.Summaries)
            .OfType<Summary>()
            .Select(summary => summary.Fit)
            .ToList();
        var constants = stretches[^1].Constants.At(endSeconds);
        return new(
            [.. session.Subjects.Select((_, subject) => constants.Proportions(subject))],
            [
                .. session.Imus.Select(
                    (_, imu) => DescribeImu(imu, constants, fits, deviations[constants.Layout.Imu(imu).Heading])),
            ],
            [
                .. session.Cameras.Select((_, camera) =>
                    placement.CameraIsLocated[camera]
                        ? DescribeCamera(camera, constants, fits, stretches.CameraPose(camera, endSeconds))
                        : null),
            ])
        {
            Trackers = [.. session.Trackers.Select((_, tracker) => DescribeTracker(tracker, constants, fits))],
        };
    }

    private static TrackerCalibration? DescribeTracker(int tracker, Constants constants, List<FitTotals> fits)
    {
        var places = constants.Layout.Tracker(tracker);
        return FitTotals.Mean(fits, places.SquaredMetersFit) is not { } squaredMeters ? null : new(
            places.DeviceFromBone(constants),
            constants.Vector(places.Offset),
            places.DelaySeconds(constants),
            constants.Values[places.Space.Floor],
            Math.Sqrt(squaredMeters),
            Math.Sqrt(FitTotals.Mean(fits, places.SquaredRadiansFit) ?? 0));
    }

    private ImuCalibration? DescribeImu(int imu, Constants constants, List<FitTotals> fits, double headingDeviation)
    {
        if (firstMountings[imu] is not { } firstMounting)
            return null;
        var places = constants.Layout.Imu(imu);
        return new(
            constants.BoneFromSensor(imu),
            constants.Vector(places.LeverArm),
            Angles.Wrap(constants.HeadingRadians(imu, constants.ReferenceSeconds)),
            Angles.Wrap(constants.Values[places.Heading] - firstHeadings[imu]),
            headingDeviation,
            firstMounting.AngleTo(constants.BoneFromSensor(imu)),
            Math.Sqrt(FitTotals.Mean(fits, places.SquaredRadiansFit) ?? 0),
            FitTotals.Mean(fits, places.SquaredAccelerationFit) is { } squared ? Math.Sqrt(squared) : null);
    }

    private CameraCalibration DescribeCamera(int camera, Constants constants, List<FitTotals> fits, CameraPose pose)
    {
        var lens = session.Cameras[camera].InitialLens();
        var scale = constants.FocalScale(camera);
        var places = constants.Layout.Camera(camera);
        var distance = FitTotals.Mean(fits, places.ImagePlaneFit) ?? 0;
        return new(
            pose,
            lens with { FocalX = lens.FocalX * scale, FocalY = lens.FocalY * scale },
            session.Cameras[camera].DelaySeconds + constants.Values[places.Delay],
            constants.Values[places.Skew],
            distance * lens.FocalX);
    }
}
