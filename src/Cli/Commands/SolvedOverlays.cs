using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>Draws a refined take over its videos, so that a user can see whether to trust it.</summary>
internal static class SolvedOverlays
{
    /// <summary>Stages a video for each camera that can have one, and returns what the user should know of the rest.</summary>
    public static List<string> Write(TakeJob job, Refinement refinement, Action<string, double> show)
    {
        var (cameras, notes, names) = (job.Take.Session.Cameras, new List<string>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        if (cameras.All(camera => camera.VideoFile is null))
            notes.Add("There is no overlay, since no camera has a video.");
        foreach (var (index, camera) in cameras.Index().Where(each => each.Item.VideoFile is not null))
        {
            var solved = camera.Motion == CameraMotion.Static ? refinement.Calibration.Cameras[index] : null;
            if (solved is null)
                notes.Add($"The overlay of {Spelling.Quote(camera.Id)} shows keypoints only, since the camera is hand-held or was not located.");

            // An id need not be a file name.
            var name = string.Concat(camera.Id.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' ? letter : '_'));
            while (!names.Add(name))
                name += "_";

            using var video = VideoReader.Open(camera.VideoFile!, camera.QuarterTurns);
            var frames = job.Take.KeypointFrames[index];
            OverlayVideo.Write(
                video,
                job.Output.Create($"refined/{name}.overlay.mp4"),
                (picture, number) =>
                {
                    foreach (var person in frames[number].People)
                        OverlayVideo.DrawPoints(picture, person);
                    if (solved is null)
                        return;
                    foreach (var pose in PosesAt(refinement, frames[number].TimeSeconds - solved.DelaySeconds, job.Take.Session.RateHz))
                        OverlayVideo.DrawSkeleton(picture, pose.Pose, solved.Pose, solved.Lens);
                },
                fraction => show("Drawing", (index + fraction) / cameras.Count),
                job.Cancellation);
        }

        return notes;
    }

    private static IEnumerable<SubjectPose> PosesAt(Refinement refinement, double timeSeconds, double rateHz) =>
        from poses in refinement.Poses
        where poses.Count > 0
        let nearest = (int)Math.Round((timeSeconds - poses[0].TimeSeconds) * rateHz)
        where nearest >= 0 && nearest < poses.Count
        select poses[nearest];
}
