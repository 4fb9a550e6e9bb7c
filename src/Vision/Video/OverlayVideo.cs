using SkiaSharp;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>Copies a video with figures drawn over it: their left side in orange, their right in blue.</summary>
internal static class OverlayVideo
{
    private const float FaintestDrawn = 0.25f;

    private static readonly SKColor Left = new(255, 140, 0);
    private static readonly SKColor Right = new(0, 160, 255);

    private static readonly (Landmark From, Landmark To)[] LeftLinks =
    [
        (Landmark.Nose, Landmark.LeftEar), (Landmark.LeftShoulder, Landmark.LeftElbow), (Landmark.LeftElbow, Landmark.LeftWrist),
        (Landmark.LeftShoulder, Landmark.LeftHip), (Landmark.LeftHip, Landmark.LeftKnee), (Landmark.LeftKnee, Landmark.LeftAnkle),
        (Landmark.LeftAnkle, Landmark.LeftHeel), (Landmark.LeftHeel, Landmark.LeftToe),
    ];

    /// <summary>Writes an MP4. Pictures are repeated or left out to give it an even rate and the video's own duration.</summary>
    /// <param name="draw">Draws on a picture, given its number.</param>
    public static void Write(
        VideoReader video, Stream output, Action<SKCanvas, int> draw, Action<double> advance, CancellationToken cancellation)
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Root, "overlay.mp4");

        // MPEG-4 is what every ffmpeg can encode. It cannot state a rate with a large denominator.
        var rateHz = Math.Round(video.RateHz, 2);
        using var ffmpeg = new FfmpegProcess(
        [
            "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgba", "-framerate", Invariant($"{rateHz}"),
            "-video_size", Invariant($"{video.Size.Width}x{video.Size.Height}"), "-i", "pipe:0",
            "-c:v", "mpeg4", "-q:v", "3", "-pix_fmt", "yuv420p", FfmpegProcess.NameOf(path),
        ]);
        try
        {
            for (var written = 0; video.MoveNext();)
            {
                cancellation.ThrowIfCancellationRequested();
                video.Picture.Draw(canvas => draw(canvas, video.Index));
                for (; written <= video.TimeSeconds * rateHz + 0.5; written++)
                    ffmpeg.Input.Write(video.Picture.Bytes.Span);
                advance(Math.Min(1, (video.Index + 1.0) / Math.Max(1, video.StatedCount)));
            }
        }
        catch (IOException)
        {
            // ffmpeg's own words say more than a broken pipe.
            if (ffmpeg.Finish())
                throw;
        }

        if (!ffmpeg.Finish())
        {
            cancellation.ThrowIfCancellationRequested();
            throw new InputException(
                new(video.Path), $"No overlay can be encoded ({ffmpeg.LastWords}).", "Leave out --overlay.");
        }

        using var encoded = File.OpenRead(path);
        encoded.CopyTo(output);
    }

    /// <summary>A detection as a stick figure.</summary>
    public static void DrawLimbs(SKCanvas picture, Detection person)
    {
        void Link(Landmark from, Landmark to, SKColor color)
        {
            if (Seen(person, from) is { } start && Seen(person, to) is { } end)
                picture.DrawStroke(start, end, color, Thickness(picture));
        }

        Link(Landmark.LeftShoulder, Landmark.RightShoulder, SKColors.White);
        Link(Landmark.LeftHip, Landmark.RightHip, SKColors.White);
        foreach (var (from, to) in LeftLinks)
        {
            Link(from, to, Left);
            Link(from.Mirror(), to.Mirror(), Right);
        }
    }

    /// <summary>A detection as dots, to compare a solved skeleton with.</summary>
    public static void DrawPoints(SKCanvas picture, Detection person)
    {
        foreach (var point in Enum.GetValues<Landmark>().Select(landmark => Seen(person, landmark)).OfType<SKPoint>())
            picture.DrawStroke(point, point, SKColors.Lime, 4 * Thickness(picture));
    }

    /// <summary>A solved pose as a camera sees it.</summary>
    /// <param name="toPicture">Moves a point from the pixels of the camera's lens to those of the picture.</param>
    public static void DrawSkeleton(SKCanvas picture, Pose pose, CameraCalibration camera, Func<Keypoint, Keypoint> toPicture)
    {
        // Far outside the view, the distortion's polynomial folds back into the picture.
        var lens = camera.Lens;
        var widest = 1.2 * double.Hypot(lens.CenterX / lens.FocalX, lens.CenterY / lens.FocalY);
        SKPoint? Pixel(Joint joint)
        {
            var point = camera.Pose.ToCamera(pose.Position(joint));
            var (x, y) = lens.Project(point);
            var (shownX, shownY, _) = toPicture(new((float)x, (float)y, 1));
            return double.Hypot(point.X, point.Y) < widest * point.Z ? new SKPoint(shownX, shownY) : null;
        }

        foreach (var joint in Skeleton.Joints.Skip(1))
        {
            var color = joint.Mirror() == joint ? SKColors.White : joint < joint.Mirror() ? Left : Right;
            if (Pixel(joint.Parent()) is { } start && Pixel(joint) is { } end)
                picture.DrawStroke(start, end, color, Thickness(picture));
        }
    }

    private static float Thickness(SKCanvas picture) =>
        Math.Max(1.5f, Math.Max(picture.DeviceClipBounds.Width, picture.DeviceClipBounds.Height) / 450f);

    private static SKPoint? Seen(Detection person, Landmark landmark) =>
        person.Keypoints[PoseDetector.Layout.IndexOf(landmark)] is { Confidence: >= FaintestDrawn } point
            ? new SKPoint(point.X, point.Y)
            : null;
}
