using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Moves a stretch's bodies to where the cameras see them. Positions from IMUs alone can be metres off, and from that
/// far the robust loss would take every keypoint for an outlier.
/// </summary>
internal sealed class Alignment(Session session, DriftOptions options)
{
    public void Align(StretchList motion, Stretch stretch)
    {
        var isPinned = new bool[session.Subjects.Count];
        foreach (var (camera, settings) in session.Cameras.Index().OrderBy(camera => camera.Item.Motion))
        {
            var isCameraPinned = settings.Motion == CameraMotion.Static;
            if (session.KindOf(camera) == CameraKind.Free)
                Turn(motion, stretch, camera);

            // The subject who is seen most gives a hand-held camera the most of its path.
            foreach (var subject in Enumerable.Range(0, session.Subjects.Count)
                .OrderByDescending(subject => Seen(stretch, subject, camera).Length))
            {
                if ((isCameraPinned && isPinned[subject])
                    || Fixes(motion, stretch, subject, camera) is not { Count: >= 3 } fixes)
                {
                    continue;
                }

                // A hand-held camera goes where the first subject that it sees puts it, and then places the others.
                if (isCameraPinned)
                    Shift(stretch.Subject(subject), new(fixes, options.SmoothingSeconds), sign: 1);
                else
                    Shift(stretch.Handheld(camera)!, new(fixes, options.HandheldSmoothingSeconds), sign: -1);
                isCameraPinned = isPinned[subject] = true;
            }
        }
    }

    private static ReadOnlySpan<Sighting> Seen(Stretch stretch, int subject, int camera)
    {
        var delaySeconds = stretch.Constants.DelaySeconds(camera, stretch.TimeSeconds);
        return stretch.Evidence.Keypoints.Sightings(subject, camera)
            .Between(stretch.TimeSeconds + delaySeconds, stretch.Times.EndSeconds + delaySeconds - 1e-3);
    }

    /// <summary>
    /// Turns a camera that has no IMU as its pictures say. Each says it only roughly, and a few from the wrong side.
    /// </summary>
    private void Turn(StretchList motion, Stretch stretch, int camera)
    {
        List<(double TimeSeconds, Rotation Rotation)> views = [];
        for (var subject = 0; subject < stretch.InertialPaths.Length; subject++)
        {
            foreach (var sighting in Seen(stretch, subject, camera))
            {
                var timeSeconds = motion.ShownSeconds(camera, sighting.TimeSeconds);
                views.Add(
                    (timeSeconds, FreeView.Find(
                        Figure.Of(motion, subject, timeSeconds), sighting, stretch.Constants.FocalScale(camera))));
            }
        }

        if (views.Count == 0)
            return;
        var trajectory = stretch.Handheld(camera)!;
        var state = new BodyState(isPerson: false);
        var rotations = Enumerable.Range(0, trajectory.Times.Count)
            .Select(frame => Typical(views, trajectory.Times[frame]))
            .ToList();
        if (rotations
            .Index()
            .Average(each => each.Item.AngleTo(motion.CameraPose(camera, trajectory.Times[each.Index]).WorldFromCamera))
            < options.TolerableRadians)
        {
            return;
        }

        foreach (var (frame, rotation) in rotations.Index())
        {
            state.Position = trajectory.Positions[frame];
            state.WorldFromBone[0] = rotation;
            trajectory.Store(frame, state);
        }
    }

    /// <summary>The geometric median of the rotations near a time, by Weiszfeld's iteration.</summary>
    private Rotation Typical(List<(double TimeSeconds, Rotation Rotation)> views, double timeSeconds)
    {
        var typical = views.MinBy(view => Math.Abs(view.TimeSeconds - timeSeconds)).Rotation;
        for (var round = 0; round < 3; round++)
        {
            var sum = Vector3D.Zero;
            var total = 0.0;
            foreach (var view in views)
            {
                var turn = (view.Rotation * typical.Inverse()).Log();
                var weight = Falloff.Within(view.TimeSeconds - timeSeconds, options.SmoothingSeconds)
                    / (round == 0 ? 1 : turn.Length + options.TolerableRadians);
                sum += turn * weight;
                total += weight;
            }

            typical = Rotation.Exp(sum / total) * typical;
        }

        return typical;
    }

    /// <summary>From where a subject is thought to be, to where each sighting puts it.</summary>
    private static List<PositionFix> Fixes(
        StretchList motion, Stretch stretch, int subject, int camera)
    {
        List<PositionFix> fixes = [];
        var delaySeconds = stretch.Constants.DelaySeconds(camera, stretch.TimeSeconds);
        foreach (var sighting in Seen(stretch, subject, camera))
        {
            var timeSeconds = sighting.TimeSeconds - delaySeconds;
            var figure = Figure.Of(motion, subject, timeSeconds);
            var pose = motion.CameraPose(camera, timeSeconds);
            if (FigureFit.Of(figure, sighting, pose.WorldFromCamera.Inverse(), stretch.Constants.FocalScale(camera))
                is { PointCount: > 0 } fit)
            {
                fixes.Add(PositionFix.Of(timeSeconds, fit, pose, figure.Pelvis));
            }
        }

        return fixes;
    }

    private void Shift(Trajectory trajectory, Drift drift, int sign)
    {
        var shifts = Enumerable.Range(0, trajectory.Times.Count)
            .Select(frame => drift.At(trajectory.Times[frame]) * sign)
            .ToList();
        if (shifts.Average(shift => shift.Length) <= options.TolerableMeters)
            return;
        foreach (var (frame, shift) in shifts.Index())
            trajectory.Positions[frame] += shift;
    }
}
