using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>What a user should know of the cameras before trusting a refinement.</summary>
internal static class CameraFindings
{
    public static IEnumerable<Finding> Of(
        Problem problem, StretchList stretches, CalibrationResult result, IReadOnlyList<Assignment> assignments)
    {
        var session = problem.Session;
        var options = problem.Options.Refining;
        if (!problem.UsesCameras)
            yield break;
        foreach (var (index, camera) in session.Cameras.Index())
        {
            foreach (var stretch in stretches.Where(stretch => stretch.CameraStatuses[index].IsPosedAgain))
            {
                var bumpSeconds = stretch.CameraStatuses[index].Bump?.TimeSeconds ?? stretch.TimeSeconds;
                yield return new(Verdict.Good, CameraAdvice.Bumped(camera, bumpSeconds));
            }

            var moving = stretches.FindAll(stretch => stretch.CameraStatuses[index].IsMoving);
            if (moving.Count > 0)
            {
                var movingSeconds = moving.Sum(each => each.Times.EndSeconds - each.TimeSeconds);
                yield return Doubt(CameraAdvice.Moving(camera, moving[0].TimeSeconds, movingSeconds));
            }

            if (result.Cameras[index] is { } found
                && found.ReprojectionPixels > options.PoorReprojectionShare * found.Lens.FocalX)
            {
                yield return Doubt($"The camera {camera.Id} fits poorly, and may have made the poses worse. "
                    + "Check its lens, and that it sees the whole body for a few seconds.");
            }

            if (moving.Count == 0 && !assignments.Any(each => each.CameraIndex == index))
            {
                yield return Doubt($"No subject was recognised in the camera {camera.Id}, so it was not used. "
                    + "Nobody in its pictures moves as a subject does.");
            }
        }

        foreach (var subject in session.Subjects.Where((_, index) =>
            assignments.Count > 0 && !assignments.Any(each => each.SubjectIndex == index)))
        {
            yield return Doubt($"No camera recognised the subject {subject.Id}, whose place relative to the others is "
                + "therefore unknown.");
        }
    }

    private static Finding Doubt(string message) => new(Verdict.Doubtful, message);
}
