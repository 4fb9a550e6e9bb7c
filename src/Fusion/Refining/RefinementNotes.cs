using VipLive.Fusion.Calibration;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>What a user should know before trusting a refinement.</summary>
internal static class RefinementNotes
{
    public static IEnumerable<string> Of(
        Problem problem, StretchList stretches, CalibrationResult result, IReadOnlyList<Assignment> assignments)
    {
        var session = problem.Session;
        var options = problem.Options.Refining;
        foreach (var (imu, calibration) in session.Imus.Zip(result.Imus))
        {
            if (calibration?.OrientationFitRadians > options.PoorOrientationRadians
                || calibration?.AccelerationFit > options.PoorMetersPerSecondSquared)
            {
                yield return $"The sensor {imu.Id} fits poorly. "
                    + "Check that it is on the segment that the session names, and that its strap is tight.";
            }
        }

        if (!problem.UsesCameras)
            yield break;
        foreach (var (index, camera) in session.Cameras.Index())
        {
            foreach (var stretch in stretches.Where(stretch => stretch.CameraStatuses[index].IsPosedAgain))
            {
                yield return CameraAdvice.Bumped(
                    camera, stretch.CameraStatuses[index].Bump?.TimeSeconds ?? stretch.TimeSeconds);
            }
            var moving = stretches.FindAll(stretch => stretch.CameraStatuses[index].IsMoving);
            if (moving.Count > 0)
            {
                yield return CameraAdvice.Moving(
                    camera, moving[0].TimeSeconds, moving.Sum(each => each.Times.EndSeconds - each.TimeSeconds));
            }

            if (result.Cameras[index] is { } found
                && found.ReprojectionPixels > options.PoorReprojectionShare * found.Lens.FocalX)
            {
                yield return $"The camera {camera.Id} fits poorly, and may have made the poses worse. "
                    + "Check its lens, and that it sees the whole body for a few seconds.";
            }

            if (moving.Count > 0 || assignments.Any(each => each.CameraIndex == index))
                continue;
            yield return $"No subject was recognised in the camera {camera.Id}, so it was not used. "
                + (result.Cameras[index] is null
                    ? "Check that a subject is in view, that the picture is not mirrored, and that its times are on "
                        + "the IMUs' clock."
                    : "Check its calibration.");
        }

        foreach (var subject in session.Subjects.Where((_, index) =>
            assignments.Count > 0 && !assignments.Any(each => each.SubjectIndex == index)))
        {
            yield return $"No camera recognised the subject {subject.Id}, whose place relative to the others is "
                + "therefore unknown.";
        }
    }
}
