using VipLive.Body;
using VipLive.Fusion.Cameras;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// Moves a stretch's bodies to where the cameras see them. Positions from IMUs alone can be metres off, and from that
/// far the robust loss would take every keypoint for an outlier.
/// </summary>
internal static class Alignment
{
    private const double TolerableMeters = 0.2;
    private const double SmoothingSeconds = 0.7;

    public static void Align(StretchList motion, Stretch stretch, Session session)
    {
        var isPinned = new bool[session.Subjects.Count];
        foreach (var (camera, settings) in session.Cameras.Index().OrderBy(camera => camera.Item.Motion))
        {
            var isCameraPinned = settings.Motion == CameraMotion.Static;
            for (var subject = 0; subject < session.Subjects.Count; subject++)
            {
                if ((isCameraPinned && isPinned[subject]) || Offsets(motion, stretch, subject, camera) is not { Count: >= 3 } offsets)
                    continue;

                // A hand-held camera goes where the first subject that it sees puts it, and then places the others.
                if (isCameraPinned)
                    Shift(stretch.Subject(subject), offsets, 1);
                else
                    Shift(stretch.Handheld(camera)!, offsets, -1);
                isCameraPinned = isPinned[subject] = true;
            }
        }
    }

    /// <summary>From where a subject is thought to be, to where each sighting puts it.</summary>
    private static List<(double TimeSeconds, Vector3D Offset)> Offsets(StretchList motion, Stretch stretch, int subject, int camera)
    {
        List<(double, Vector3D)> offsets = [];
        var delaySeconds = stretch.Constants.DelaySeconds(camera, stretch.TimeSeconds);
        foreach (var sighting in stretch.Evidence.Sightings(subject, camera).Between(stretch.TimeSeconds + delaySeconds, stretch.Times.EndSeconds + delaySeconds - 1e-3))
        {
            var timeSeconds = sighting.TimeSeconds - delaySeconds;
            var (figure, pose) = (Figure.Of(motion, subject, timeSeconds), motion.CameraPose(camera, timeSeconds));
            if (FigureFit.Of(figure, sighting, pose.WorldFromCamera.Inverse(), stretch.Constants.FocalScale(camera)) is { PointCount: > 0 } fit)
                offsets.Add((timeSeconds, fit.PelvisInWorld(pose) - figure.Pelvis));
        }

        return offsets;
    }

    private static void Shift(Trajectory trajectory, List<(double TimeSeconds, Vector3D Offset)> offsets, int sign)
    {
        var shifts = new Vector3D[trajectory.Times.Count];
        for (var frame = 0; frame < shifts.Length; frame++)
        {
            var total = 0.0;
            foreach (var (timeSeconds, offset) in offsets)
            {
                var weight = 1 / (1 + Math.Pow((timeSeconds - trajectory.Times[frame]) / SmoothingSeconds, 4));
                (shifts[frame], total) = (shifts[frame] + offset * weight, total + weight);
            }

            shifts[frame] *= sign / total;
        }

        for (var frame = shifts.Average(shift => shift.Length) > TolerableMeters ? 0 : shifts.Length; frame < shifts.Length; frame++)
            trajectory.Positions[frame] += shifts[frame];
    }
}
