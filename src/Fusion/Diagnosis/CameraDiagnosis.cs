using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Diagnosis;

/// <summary>How a take's pictures are to be read, and what the user is told of that.</summary>
/// <param name="Setups">By camera.</param>
internal sealed record CameraDiagnosis(
    IReadOnlyList<PictureSetup> Setups, IReadOnlyList<(int Camera, Finding Finding)> Findings)
{
    /// <param name="motion">From the IMUs alone.</param>
    public static CameraDiagnosis Of(
        Take take, IMotionEstimate motion, DiagnosisOptions options, ParallelOptions parallel)
    {
        var session = take.Session;
        int[] subjects =
            [.. Enumerable.Range(0, session.Subjects.Count).Where(subject => !session.WearsNothing(subject))];
        List<PictureSetup> setups = [];
        List<(int, Finding)> findings = [];
        foreach (var (index, camera) in session.Cameras.Index())
        {
            void Note(string cause, string remedy) =>
                findings.Add((index, SetupNotes.Mistake(cause, remedy, options.Repairs)));
            var pictures = take.KeypointFrames[index];
            var search = subjects.Length == 0
                ? null
                : new PictureSearch(motion, subjects, take.Span(), camera, pictures, options);
            var found = search?.Run(parallel) ?? new();
            found = found with { Invented = search?.FindInvented(found, session.WornBones(subjects[0])) ?? [] };
            if (found.Invented is [var first, ..])
            {
                Note(
                    $"The camera {camera.Id} does not see the {(first == Landmark.LeftKnee ? "legs" : "arms")}: their "
                        + "keypoints are made up, and do not move as the sensors do.",
                    "place the camera so that nothing hides them.");
            }
            if (found.IsMirrored)
            {
                Note(
                    $"The pictures of the camera {camera.Id} are mirrored.",
                    "switch off the mirroring in the camera's software.");
            }
            if (found.Slowness != 1)
            {
                Note(
                    $"The clock of the camera {camera.Id} runs at the wrong rate, "
                        + "as in slow motion or with a wrong frame rate.",
                    Invariant($"divide its times by {found.Slowness:0.####}, or multiply its rate_hz by that."));
            }
            setups.Add(options.Repairs ? found : new());
        }

        return new(setups, findings);
    }

    /// <summary>A repair is claimed only for a camera that went on to recognise somebody.</summary>
    public IEnumerable<Finding> FindingsGiven(IReadOnlyList<Assignment> assignments) =>
        Findings.Where(each => each.Finding.Verdict != Verdict.Good
            || assignments.Any(given => given.CameraIndex == each.Camera)).Select(each => each.Finding);

    public Take Apply(Take take) => take with
    {
        KeypointFrames =
        [
            .. take.KeypointFrames.Select((pictures, camera) => Setups[camera].ChangesNothing
                ? pictures
                : Array.ConvertAll(pictures, picture => Setups[camera].Apply(picture, take.Session.Cameras[camera]))),
        ],
    };
}
