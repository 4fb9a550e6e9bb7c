using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Gives arriving detections to subjects, and brings a subject who has drifted while unseen back to where a camera sees
/// them.
/// </summary>
internal sealed class LiveSightings(Session session, Inputs inputs, LiveMotion motion)
{
    /// <summary>A subject counts as in view for this long after a sighting.</summary>
    public const double InViewSeconds = 0.5;

    private const double BumpShownSeconds = 15;

    // One picture gives the distance only roughly. A larger or lasting disagreement means that the position is lost.
    private const double DriftedMeters = 0.3;
    private const double LostMeters = 0.8;
    private const int LostPictures = 10;

    // A camera without an IMU that has seen nobody for this long may have turned anywhere.
    private const double RotationKeptSeconds = 0.4;

    private readonly double[] takenUntilSeconds = [.. session.Cameras.Select(_ => double.NegativeInfinity)];
    private readonly double[] seenSeconds = new double[session.Subjects.Count];
    private readonly int[] disagreements = new int[session.Subjects.Count];
    private readonly List<(int Subject, double UnseenSeconds)> placed = [];
    private readonly LiveAssociator[] associators =
        [.. session.Cameras.Select((_, camera) => new LiveAssociator(session, camera))];
    private BumpGuard[] guards = [];
    private int version = -1;

    private Evidence Evidence => inputs.Live;

    public bool IsInView(int subject) =>
        Evidence.IsSeen(subject, inputs.HorizonSeconds - InViewSeconds, double.PositiveInfinity);

    /// <summary>
    /// The instant that every camera's pictures have reached. They come in order, so no earlier one will follow.
    /// </summary>
    public double PicturedUntilSeconds { get; private set; } = double.PositiveInfinity;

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
            guards = [.. session.Cameras.Select(_ => new BumpGuard())];
            Array.Fill(seenSeconds, double.NegativeInfinity);
        }

        Evidence.Assignments.Clear();
        for (var camera = 0; camera < session.Cameras.Count; camera++)
        {
            var sinceSeconds = Math.Max(double.BitIncrement(takenUntilSeconds[camera]), nowSeconds - 1);
            foreach (var picture in inputs.Pictures[camera].Between(sinceSeconds, nowSeconds).Span)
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

        PicturedUntilSeconds = double.PositiveInfinity;
        for (var camera = 0; camera < session.Cameras.Count; camera++)
            PicturedUntilSeconds = Math.Min(PicturedUntilSeconds, PicturedUntil(camera));
        return [.. Evidence.Assignments];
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
            var latestSeconds = Evidence.Sightings(subject, camera).LatestSeconds;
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
                && Evidence.Holds[subject] is not null)
            {
                placed.Add((subject, session.WearsNothing(subject) ? 0 : shownSeconds - seenSeconds[subject]));
            }
        }

        var isRotationKnown = associator.Kind != CameraKind.Free
            || SeesAnyone(camera, picture.TimeSeconds - RotationKeptSeconds, except: -1);
        var matches = associator.Associate(motion, picture, placed, isRotationKnown);
        if (associator.Kind == CameraKind.Static && guard.Withholds(matches, motion.CameraPose(camera, shownSeconds)))
            return;
        if (!isRotationKnown && matches is [var first, ..])
        {
            var smoother = motion.SmootherOf(first.Subject);
            var turn = first.WorldFromCamera * motion.CameraPose(camera, shownSeconds).WorldFromCamera.Inverse();
            smoother.Window.Turn(smoother.Chain.Handheld(camera)!.Value, turn);
        }

        foreach (var match in matches)
        {
            Pull(match, shownSeconds, isCameraLost: !isRotationKnown && match == matches[0]);
            seenSeconds[match.Subject] = Math.Max(seenSeconds[match.Subject], shownSeconds);
            Evidence.Add(match.Assignment, match.Sighting);
            Evidence.Sightings(match.Subject, camera).ForgetBefore(inputs.HorizonSeconds - 2);
        }
    }

    private bool SeesAnyone(int camera, double sinceSeconds, int except)
    {
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (subject != except && Evidence.Sightings(subject, camera).LatestSeconds > sinceSeconds)
                return true;
        }

        return false;
    }

    private void Pull(Candidate match, double shownSeconds, bool isCameraLost)
    {
        var (camera, _, _, subject) = match.Assignment;
        var offset = match.Fit.PelvisInWorld(motion.CameraPose(camera, shownSeconds)) - match.Pelvis;
        disagreements[subject] = offset.Length > LostMeters ? disagreements[subject] + 1 : 0;
        if (!isCameraLost
            && (IsInView(subject) ? disagreements[subject] < LostPictures : offset.Length < DriftedMeters))
        {
            return;
        }

        // A hand-held camera that sees nobody else knows its place even less than the subject does.
        var smoother = motion.SmootherOf(subject);
        if (smoother.Chain.Handheld(camera) is { } handheld
            && (isCameraLost || !SeesAnyone(camera, inputs.HorizonSeconds - InViewSeconds, subject)))
        {
            smoother.Window.Shift(handheld, -offset);
        }
        else
        {
            smoother.Window.Shift(motion.Person(subject), offset);
        }

        disagreements[subject] = 0;
    }
}
