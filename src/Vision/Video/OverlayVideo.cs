using OpenCvSharp;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Copies a video with figures drawn over it: their left side in orange, their right in blue.</summary>
internal static class OverlayVideo
{
    private const float FaintestDrawn = 0.25f;

    private static readonly Scalar Left = new(0, 140, 255);
    private static readonly Scalar Right = new(255, 160, 0);

    private static readonly (Landmark From, Landmark To)[] LeftLinks =
    [
        (Landmark.Nose, Landmark.LeftEar), (Landmark.LeftShoulder, Landmark.LeftElbow), (Landmark.LeftElbow, Landmark.LeftWrist),
        (Landmark.LeftShoulder, Landmark.LeftHip), (Landmark.LeftHip, Landmark.LeftKnee), (Landmark.LeftKnee, Landmark.LeftAnkle),
        (Landmark.LeftAnkle, Landmark.LeftHeel), (Landmark.LeftHeel, Landmark.LeftToe),
    ];

    /// <summary>Writes an MP4. Pictures are repeated or left out to give it an even rate and the video's own duration.</summary>
    /// <param name="draw">Draws on a picture, given its number.</param>
    public static void Write(
        VideoReader video, Stream output, Action<Mat, int> draw, Action<double> advance, CancellationToken cancellation)
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Root, "overlay.mp4");

        // MPEG-4 cannot state a rate with a large denominator.
        var rateHz = Math.Round(video.RateHz, 2);
        var size = new Size(video.Size.Width, video.Size.Height);
        using (var writer = new VideoWriter(path, VideoCaptureAPIs.FFMPEG, FourCC.FromString("mp4v"), rateHz, size))
        {
            if (!writer.IsOpened())
                throw new InputException(new(video.Path), "No overlay can be encoded at this size and rate.", "Leave out --overlay.");
            for (var written = 0; video.MoveNext();)
            {
                cancellation.ThrowIfCancellationRequested();
                using var picture = video.Picture();
                draw(picture, video.Index);
                for (; written <= video.TimeSeconds * rateHz + 0.5; written++)
                    writer.Write(picture);
                advance(Math.Min(1, (video.Index + 1.0) / Math.Max(1, video.StatedCount)));
            }
        }

        using var encoded = File.OpenRead(path);
        encoded.CopyTo(output);
    }

    /// <summary>A detection as a stick figure.</summary>
    public static void DrawLimbs(Mat picture, Detection person)
    {
        void Link(Landmark from, Landmark to, Scalar color)
        {
            if (Seen(person, from) is { } start && Seen(person, to) is { } end)
                Cv2.Line(picture, start, end, color, Thickness(picture), LineTypes.AntiAlias);
        }

        Link(Landmark.LeftShoulder, Landmark.RightShoulder, Scalar.White);
        Link(Landmark.LeftHip, Landmark.RightHip, Scalar.White);
        foreach (var (from, to) in LeftLinks)
        {
            Link(from, to, Left);
            Link(from.Mirror(), to.Mirror(), Right);
        }
    }

    /// <summary>A detection as dots, to compare a solved skeleton with.</summary>
    public static void DrawPoints(Mat picture, Detection person)
    {
        foreach (var point in Enum.GetValues<Landmark>().Select(landmark => Seen(person, landmark)).OfType<Point>())
            Cv2.Circle(picture, point, 2 * Thickness(picture), Scalar.Lime, -1, LineTypes.AntiAlias);
    }

    /// <summary>A solved pose as a camera sees it.</summary>
    /// <param name="toPicture">Moves a point from the pixels of the camera's lens to those of the picture.</param>
    public static void DrawSkeleton(Mat picture, Pose pose, CameraCalibration camera, Func<Keypoint, Keypoint> toPicture)
    {
        // Far outside the view, the distortion's polynomial folds back into the picture.
        var lens = camera.Lens;
        var widest = 1.2 * double.Hypot(lens.CenterX / lens.FocalX, lens.CenterY / lens.FocalY);
        Point? Pixel(Joint joint)
        {
            var point = camera.Pose.ToCamera(pose.Position(joint));
            var (x, y) = lens.Project(point);
            var (shownX, shownY, _) = toPicture(new((float)x, (float)y, 1));
            return double.Hypot(point.X, point.Y) < widest * point.Z ? new Point(shownX, shownY) : null;
        }

        foreach (var joint in Skeleton.Joints.Skip(1))
        {
            var color = joint.Mirror() == joint ? Scalar.White : joint < joint.Mirror() ? Left : Right;
            if (Pixel(joint.Parent()) is { } start && Pixel(joint) is { } end)
                Cv2.Line(picture, start, end, color, Thickness(picture), LineTypes.AntiAlias);
        }
    }

    private static int Thickness(Mat picture) => Math.Max(1, Math.Max(picture.Width, picture.Height) / 450);

    private static Point? Seen(Detection person, Landmark landmark) =>
        person.Keypoints[PoseDetector.Layout.IndexOf(landmark)] is { Confidence: >= FaintestDrawn } point
            ? new Point(point.X, point.Y)
            : null;
}
