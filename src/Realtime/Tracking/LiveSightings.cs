using VipLive.Fusion.Cameras;
using VipLive.Fusion.Measurements;
using VipLive.Sessions;

namespace VipLive.Realtime.Tracking;

/// <summary>Gives arriving detections to subjects, and brings a subject who has drifted while unseen back to where a camera sees them.</summary>
internal sealed class LiveSightings(Session session, Inputs inputs, LiveMotion motion)
{
    /// <summary>A subject counts as in view for this long after a sighting.</summary>
    public const double InViewSeconds = 0.5;

    // One picture gives the distance only roughly. A larger or lasting disagreement means that the position is lost.
    private const double DriftedMeters = 0.3;
    private const double LostMeters = 0.8;
    private const int LostPictures = 10;

    private readonly Associator associator = new(session);
    private readonly double[] takenUntilSeconds = [.. session.Cameras.Select(_ => double.NegativeInfinity)];
    private readonly int[] disagreements = new int[session.Subjects.Count];

    private Evidence Evidence => inputs.Live;

    public bool IsInView(int subject) => Evidence.IsSeen(subject, inputs.HorizonSeconds - InViewSeconds, double.PositiveInfinity);

    /// <summary>Takes each picture once the window has reached the instant that it shows.</summary>
    public Assignment[] Attach(Placement placement)
    {
        var nowSeconds = inputs.HorizonSeconds;
        Evidence.Assignments.Clear();
        for (var camera = 0; camera < session.Cameras.Count; camera++)
        {
            var sinceSeconds = Math.Max(double.BitIncrement(takenUntilSeconds[camera]), nowSeconds - 1);
            foreach (var picture in inputs.Pictures[camera].Between(sinceSeconds, nowSeconds).Span)
            {
                if (motion.ShownSeconds(camera, picture.TimeSeconds) > nowSeconds + 0.5 / session.RateHz)
                    break;
                takenUntilSeconds[camera] = picture.TimeSeconds;
                foreach (var match in associator.Associate(motion, placement, camera, picture))
                {
                    Pull(match);
                    Evidence.Add(match.Assignment, match.Sighting);
                    Evidence.Sightings(match.Assignment.SubjectIndex, camera).ForgetBefore(nowSeconds - 2);
                }
            }
        }

        return [.. Evidence.Assignments];
    }

    private void Pull(Match match)
    {
        var (camera, _, _, subject) = match.Assignment;
        var shownSeconds = motion.ShownSeconds(camera, match.Sighting.TimeSeconds);
        var offset = match.Fit.PelvisInWorld(motion.CameraPose(camera, shownSeconds)) - Figure.Of(motion, subject, shownSeconds).Pelvis;
        disagreements[subject] = offset.Length > LostMeters ? disagreements[subject] + 1 : 0;
        if (IsInView(subject) ? disagreements[subject] < LostPictures : offset.Length < DriftedMeters)
            return;

        // A hand-held camera that sees nobody else knows its place even less than the subject does.
        var smoother = motion.SmootherOf(subject);
        var isHeldInPlace = Enumerable.Range(0, session.Subjects.Count)
            .Any(other => other != subject && Evidence.Sightings(other, camera).LatestSeconds > inputs.HorizonSeconds - InViewSeconds);
        if (smoother.Chain.Handheld(camera) is { } handheld && !isHeldInPlace)
            smoother.Window.Shift(handheld, -offset);
        else
            smoother.Window.Shift(motion.Person(subject), offset);
        disagreements[subject] = 0;
    }
}
