using SkiaSharp;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>Draws a refined take over its videos, so that a user can see whether to trust it.</summary>
internal static class SolvedOverlays
{
    /// <summary>Stages a video for each camera that has one, and returns what the user should know of them.</summary>
    /// <param name="calibratedFromSeconds">From when the refinement's calibration holds. Earlier pictures get no skeleton.</param>
    public static List<string> Write(TakeJob job, Refinement refinement, double calibratedFromSeconds, Action<string, double> show)
    {
        var session = job.Take.Session;
        var notes = new List<string>();
        foreach (var (index, camera) in session.Cameras.Index().Where(each => each.Item.VideoFile is not null))
        {
            using var video = VideoReader.Open(camera.VideoFile!, camera.QuarterTurns);
            var toPicture = PictureFit.ToStatedSize(camera with { Size = video.Size, Lens = null }, camera.Size!.Value);
            var solved = camera.Motion == CameraMotion.Static ? refinement.Calibration.Cameras[index] : null;
            void Draw(SKCanvas picture, int number)
            {
                var frame = job.Take.KeypointFrames[index][number];
                foreach (var person in frame.Moved(toPicture).People)
                    OverlayVideo.DrawPoints(picture, person);
                if (solved is null || frame.TimeSeconds < calibratedFromSeconds)
                    return;
                foreach (var poses in refinement.Poses)
                {
                    if (PoseAt(poses, frame.TimeSeconds - solved.DelaySeconds, session.RateHz) is { } pose)
                        OverlayVideo.DrawSkeleton(picture, pose.Pose, solved, toPicture);
                }
            }

            var name = $"{KeptVideo.FileStem(session, index)}.overlay.mp4";
            var output = job.Output.Create($"refined/{name}");
            OverlayVideo.Write(
                video, output, Draw, fraction => show("Drawing", (index + fraction) / session.Cameras.Count), job.Cancellation);
            notes.Add(solved is null
                ? $"{name} shows keypoints only, since its camera is hand-held or was not located."
                : $"{name} shows the solved skeleton, and the keypoints in green.");
        }

        return notes.Count > 0 ? notes : ["There is no overlay, since no camera has a video."];
    }

    private static SubjectPose? PoseAt(IReadOnlyList<SubjectPose> poses, double timeSeconds, double rateHz)
    {
        // A recording's parts may leave gaps, but only the last is drawn, so poses are counted back from the end.
        var index = poses.Count == 0 ? -1 : poses.Count - 1 - (int)Math.Round((poses[^1].TimeSeconds - timeSeconds) * rateHz);
        return index >= 0 && index < poses.Count ? poses[index] : null;
    }
}
