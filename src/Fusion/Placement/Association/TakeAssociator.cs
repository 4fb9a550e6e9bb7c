using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>Decides which of one camera's detections show whom, over pictures that are all at hand.</summary>
/// <param name="motion">The subjects' poses, and the camera's rotation.</param>
/// <param name="inertialPosition">
/// Where a subject's IMUs alone put them at a time. A fused path would only confirm the association that it came from.
/// </param>
/// <param name="camera">Which one.</param>
internal sealed class TakeAssociator(
    Problem problem, IMotionEstimate motion, Func<int, double, Vector3D> inertialPosition, int camera)
{
    private readonly CandidateSource source = new(problem, camera);
    private readonly AssociationOptions options = problem.Options.Association;

    /// <summary>The true candidates, in order of time.</summary>
    /// <param name="pictures">In order of time.</param>
    /// <param name="subjects">Who may be seen.</param>
    /// <param name="earlier">Where they were last seen before these pictures.</param>
    /// <param name="failures">Hears where the best choice could not be found.</param>
    public List<Candidate> Associate(
        IEnumerable<KeypointFrame> pictures,
        IReadOnlyList<int> subjects,
        IReadOnlyList<Candidate> earlier,
        SolveFailures failures)
    {
        var open = new Dictionary<int, Tracklet[]>();
        var closed = new List<Tracklet>();
        var runCount = 0;
        void Close(IEnumerable<Tracklet> run) =>
            closed.AddRange(
                run.Where(each => each.Candidates.Count > 0 && each.MeanCost < options.HopelessCost));
        foreach (var picture in pictures.Where(picture => picture.People.Count > 0))
        {
            var shownSeconds = motion.ShownSeconds(camera, picture.TimeSeconds);
            var rotation = source.Kind == CameraKind.Free
                ? (Rotation?)null
                : motion.CameraPose(camera, shownSeconds).WorldFromCamera;
            var focalScale = motion.ConstantsAt(shownSeconds).FocalScale(camera);
            var figures = subjects
                .Select(subject =>
                    Figure.Of(motion, subject, shownSeconds) with { Pelvis = inertialPosition(subject, shownSeconds) })
                .ToArray();
            foreach (var (detection, sighting, link) in source.Follow(picture))
            {
                if (!link.IsSure)
                {
                    Close(open.GetValueOrDefault(link.Track, []));
                    open[link.Track] = [.. subjects.Select(subject => new Tracklet(runCount, subject, options))];
                    runCount++;
                }

                foreach (var (tracklet, figure) in open[link.Track].Zip(figures))
                {
                    if (source.Price(
                        new(camera, picture.Index, detection, tracklet.Subject), figure, sighting, rotation, focalScale)
                        is { } candidate)
                    {
                        tracklet.Add(candidate, figure);
                    }
                }
            }
        }

        Close(open.Values.SelectMany(run => run));
        return [.. new TrackletGraph(source.Kind, options).Choose(closed, earlier, failures)
            .SelectMany(tracklet => tracklet.Candidates)
            .OrderBy(each => each.TimeSeconds)];
    }
}
