using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Gives arriving detections to subjects, and brings a subject who has drifted while unseen back to where a camera sees
/// them.
/// </summary>
internal sealed class LiveSightings(Problem problem, Inputs inputs, LiveMotion motion)
{
    private const double BumpShownSeconds = 15;

    private readonly Session session = problem.Session;
    private readonly DriftOptions options = problem.Options.Drift;
    private readonly double[] takenUntilSeconds = [.. problem.Session.Cameras.Select(_ => double.NegativeInfinity)];
    private readonly double[] seenSeconds = new double[problem.Session.Subjects.Count];

    // By subject: the last fixes, for as long as each has said that the position is lost.
    private readonly List<PositionFix>[] disagreements =
        [.. problem.Session.Subjects.Select(_ => new List<PositionFix>())];
    private readonly List<(int Subject, double UnseenSeconds)> placed = [];
    private readonly LiveAssociator[] associators =
        [.. problem.Session.Cameras.Select((_, camera) => new LiveAssociator(problem, camera))];
    private BumpGuard[] guards = [];
    private int version = -1;

    private KeypointTracks Tracks => inputs.Live.Keypoints;

    public bool IsInView(int subject) =>
        Tracks.IsSeen(subject, inputs.HorizonSeconds - options.InViewSeconds, double.PositiveInfinity);

    /// <summary>What the user should know of the cameras, if anything.</summary>
    public string? Advice(PlacementState placement) => session.Cameras.Select((camera, index) =>
        placement.CameraIsMoving[index] ? CameraAdvice.Moving(camera)
        : placement.CameraMovedSeconds[index] is { } seconds && inputs.HorizonSeconds - seconds < BumpShownSeconds
            ? CameraAdvice.Bumped(camera, seconds)
        : null).FirstOrDefault(advice => advice is not null);

    /// <summary>Takes each picture once the window has reached the instant that it shows.</summary>
    public Assignment[] Attach(PlacementState placement)
    {
        var nowSeconds = inputs.HorizonSeconds;
        if (version != placement.Version)
        {
            // Whatever was put somewhere new, positions no longer say who is who.
            version = placement.Version;
            guards = [.. session.Cameras.Select(_ => new BumpGuard(problem.Options.CameraMotion))];
            Array.Fill(seenSeconds, double.NegativeInfinity);
        }

        Tracks.Assignments.Clear();
        for (var camera = 0; camera < session.Cameras.Count; camera++)
        {
            var sinceSeconds = Math.Max(double.BitIncrement(takenUntilSeconds[camera]), nowSeconds - 1);
            var pictures = Tracks.Pictures[camera].Span;
            foreach (var picture in pictures[Stamps.Between(pictures, sinceSeconds, nowSeconds)])
            {
                if (motion.ShownSeconds(camera, picture.TimeSeconds) > nowSeconds + 0.5 / session.RateHz)
                    break;
                takenUntilSeconds[camera] = picture.TimeSeconds;
                if (placement.CameraIsLocated[camera] && !placement.CameraIsMoving[camera]
                    && !placement.CameraIsSettling[camera])
                {
                    Attach(placement, camera, picture);
                }
            }
        }

        // Pictures come in order, so none will follow that shows an instant which every camera has passed.
        Tracks.CompleteUntilSeconds = double.PositiveInfinity;
        for (var camera = 0; camera < session.Cameras.Count; camera++)
            Tracks.CompleteUntilSeconds = Math.Min(Tracks.CompleteUntilSeconds, PicturedUntil(camera));
        return [.. Tracks.Assignments];
    }

    private double PicturedUntil(int camera)
    {
        // A camera that has sent nothing lately is not waited for; at worst its first pictures find their frames
        // folded.
        var stampSeconds = takenUntilSeconds[camera];
        if (stampSeconds <= inputs.HorizonSeconds - 1)
            return double.PositiveInfinity;

        // Someone who has just been missed may be seen again in time to bridge the gap.
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            var latestSeconds = Tracks.Sightings(subject, camera).LatestSeconds;
            if (latestSeconds > takenUntilSeconds[camera] - SightingTrack.LongestGapSeconds)
                stampSeconds = Math.Min(stampSeconds, latestSeconds);
        }

        return motion.ShownSeconds(camera, stampSeconds);
    }

    private void Attach(PlacementState placement, int camera, KeypointFrame picture)
    {
        var associator = associators[camera];
        var guard = guards[camera];
        var shownSeconds = motion.ShownSeconds(camera, picture.TimeSeconds);
        placed.Clear();
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            // Someone who wears nothing has just been put where the cameras see them.
            if (placement.SubjectIsPlaced[subject] && motion.SmootherOf(subject).Window.FrameCount > 0
                && inputs.Live.Starts[subject] is not null)
            {
                placed.Add((subject, session.WearsNothing(subject) ? 0 : shownSeconds - seenSeconds[subject]));
            }
        }

        var isRotationKnown = associator.Kind != CameraKind.Free
            || SeesAnyone(camera, picture.TimeSeconds - options.RotationKeptSeconds, except: -1);
        var matches = associator.Associate(motion, picture, placed, isRotationKnown);
        if (associator.Kind == CameraKind.Static && guard.Withholds(matches, motion.CameraPose(camera, shownSeconds)))
            return;
        if (!isRotationKnown && matches is [var first, ..])
        {
            var smoother = motion.SmootherOf(first.Subject);
            var turn = first.WorldFromCamera * motion.CameraPose(camera, shownSeconds).WorldFromCamera.Inverse();
            smoother.Turn(smoother.Chain.Handheld(camera)!.Value, turn);
        }

        foreach (var match in matches)
        {
            Pull(match, shownSeconds, isCameraLost: !isRotationKnown && match == matches[0]);
            seenSeconds[match.Subject] = Math.Max(seenSeconds[match.Subject], shownSeconds);
            Tracks.Add(match.Assignment, match.Sighting);
            Tracks.Sightings(match.Subject, camera).ForgetBefore(inputs.HorizonSeconds - 2);
        }
    }

    private bool SeesAnyone(int camera, double sinceSeconds, int except)
    {
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (subject != except && Tracks.Sightings(subject, camera).LatestSeconds > sinceSeconds)
                return true;
        }

        return false;
    }

    private void Pull(Candidate match, double shownSeconds, bool isCameraLost)
    {
        var (camera, _, _, subject) = match.Assignment;
        var fix = PositionFix.Of(shownSeconds, match.Fit, motion.CameraPose(camera, shownSeconds), match.Pelvis);
        var fixes = disagreements[subject];
        var isFollowed = IsInView(subject) && !isCameraLost;
        if (!isFollowed || fix.Offset.Length <= options.LostMeters)
            fixes.Clear();
        if (!isCameraLost && fix.Offset.Length <= (isFollowed ? options.LostMeters : options.ReturningMeters))
            return;
        fixes.Add(fix);
        if (isFollowed && fixes.Count < options.LostPictures)
            return;
        var offset = new Drift(fixes, options.SmoothingSeconds).At(shownSeconds);

        // A hand-held camera that sees nobody else knows its place even less than the subject does.
        var smoother = motion.SmootherOf(subject);
        if (smoother.Chain.Handheld(camera) is { } handheld
            && (isCameraLost || !SeesAnyone(camera, inputs.HorizonSeconds - options.InViewSeconds, subject)))
        {
            smoother.Window.Shift(handheld, -offset);
        }
        else
        {
            smoother.Window.Shift(motion.Person(subject), offset);
        }

        fixes.Clear();
    }
}
