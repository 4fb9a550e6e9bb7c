using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Decides anew which detections of some stretches show whom, and keeps those from cameras that can be trusted.
/// </summary>
internal sealed class StretchAssociation(
    Problem problem, StretchList stretches, PlacementState placement, CameraWatch watch, SolveFailures failures)
{
    private readonly Session session = problem.Session;

    /// <param name="watchesCameras">Whether to judge from the matches if static cameras have kept still.</param>
    public void Run(IReadOnlyList<Stretch> due, bool watchesCameras)
    {
        var matches = Associate(due);
        if (watchesCameras && watch.Review(due))
        {
            matches = Associate(due);
            watch.Review(due);
        }

        foreach (var evidence in due.Select(stretch => stretch.Evidence).Distinct())
            evidence.Keypoints.ForgetSightings();
        foreach (var (evidence, match, shownSeconds) in matches)
        {
            if (stretches.At(shownSeconds).CameraStatuses[match.Assignment.CameraIndex].Trusts(shownSeconds))
                evidence.Keypoints.Add(match.Assignment, match.Sighting);
        }
    }

    private List<(Evidence Evidence, Candidate Match, double ShownSeconds)> Associate(IReadOnlyList<Stretch> due)
    {
        failures.Forget(SolveStage.Association);
        List<(Evidence, Candidate, double)> matches = [];
        int[] subjects =
            [.. Enumerable.Range(0, session.Subjects.Count).Where(subject => placement.SubjectIsPlaced[subject])];
        foreach (var group in due.GroupBy(stretch => stretch.Evidence))
        {
            var evidence = group.Key;
            var first = group.First();
            var range = new TimeRange(
                first.TimeSeconds - Stretch.StepSeconds, group.Last().Times.EndSeconds + Stretch.StepSeconds);
            evidence.Keypoints.ForgetSightings();
            foreach (var camera in Enumerable.Range(0, session.Cameras.Count)
                .Where(camera => placement.CameraIsLocated[camera]))
            {
                foreach (var stretch in group)
                    stretch.CameraStatuses[camera].Bearings.Clear();
                var pictures = evidence.Keypoints.Pictures[camera].ToArray()
                    .Where(each => range.Contains(stretches.ShownSeconds(camera, each.TimeSeconds)));
                Candidate[] earlier =
                    [.. subjects.Select(subject => LastSeen(subject, camera, first)).OfType<Candidate>()];
                var associator = new TakeAssociator(problem, stretches, stretches.InertialPosition, camera);
                foreach (var match in associator.Associate(pictures, subjects, earlier, failures))
                {
                    var shownSeconds = stretches.ShownSeconds(camera, match.TimeSeconds);
                    matches.Add((evidence, match, shownSeconds));
                    evidence.Keypoints.Add(match.Assignment, match.Sighting);
                    if (stretches.At(shownSeconds) is var stretch && stretch.Evidence == evidence)
                        stretch.CameraStatuses[camera].Bearings.AddRange(watch.BearingsOf(match, shownSeconds));
                }
            }
        }

        return matches;
    }

    private Candidate? LastSeen(int subject, int camera, Stretch before)
    {
        if (before.CameraStatuses[camera].IsFoundAgain)
            return null;
        foreach (var stretch in stretches
            .TakeWhile(each => each != before)
            .Reverse()
            .TakeWhile(each => !each.CameraStatuses[camera].IsMoving))
        {
            if (stretch.Evidence.Keypoints.Sightings(subject, camera)
                .Between(double.NegativeInfinity, before.TimeSeconds) is not [.., var sighting])
            {
                continue;
            }
            var shownSeconds =
                Math.Min(stretches.ShownSeconds(camera, sighting.TimeSeconds), stretch.Times.EndSeconds - 1e-3);
            var figure = Figure.Of(stretches, subject, shownSeconds) with
            {
                Pelvis = stretches.InertialPosition(subject, shownSeconds),
            };
            var rotation = stretches.CameraPose(camera, shownSeconds).WorldFromCamera;
            return Candidate.Of(
                new(camera, 0, 0, subject), figure, sighting, rotation, stretch.Constants.FocalScale(camera));
        }

        return null;
    }
}
