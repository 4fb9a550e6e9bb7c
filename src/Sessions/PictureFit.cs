using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reconciles a camera's lens with the pictures that really come, which may be padded, scaled or turned.</summary>
internal static class PictureFit
{
    /// <summary>Some tools round a picture up to whole video blocks, at its right and bottom: 1088 for 1080.</summary>
    public const int PaddingPixels = 16;

    // As a share of the picture. Real lenses are within a few percent of the middle.
    private const double FarOffCenter = 0.12;
    private const double NearCenter = 0.06;
    private const double AtCenter = 0.01;

    public static bool IsSame(PictureSize first, PictureSize second) =>
        Math.Max(Math.Abs(first.Width - second.Width), Math.Abs(first.Height - second.Height)) <= PaddingPixels;

    /// <summary>Refuses a lens whose centre shows that it was calibrated on turned or scaled pictures.</summary>
    public static void RequireCentered(Lens lens, PictureSize size, SourceLocation location)
    {
        var across = lens.CenterX / size.Width;
        var down = lens.CenterY / size.Height;
        var isTurned = OffCenter(lens, size.Turned) < NearCenter;
        var isScaled = Math.Abs(across / down - 1) < NearCenter;
        if (OffCenter(lens, size) > FarOffCenter && (isTurned || isScaled) && Math.Min(lens.CenterX, lens.CenterY) > 1)
        {
            throw new InputException(
                location,
                $"The intrinsics are for pictures of about {Implied(lens)}, and these are {size}: "
                    + (isTurned ? "they were turned." : "they were scaled."),
                "Give intrinsics for this size. With a video, you may instead set size to the one that they are for.");
        }
    }

    /// <summary>The camera as it must be for a video's pictures, and what the user should know of the change.</summary>
    /// <param name="flaggedQuarterTurns">How far the video's own flag has turned its pictures.</param>
    /// <exception cref="InputException">There is more than one way to adapt it.</exception>
    public static (CameraSettings Camera, string? Note) Adapt(CameraSettings camera, PictureSize actual, int flaggedQuarterTurns)
    {
        if (camera.Lens is not { } lens || camera.Size == actual)
            return (camera with { Size = actual }, null);
        if (camera.Size is not { } stated)
        {
            return OffCenter(lens, actual) <= FarOffCenter
                ? (camera with { Size = actual }, null)
                : throw Mismatch(
                    camera, actual, $"about {Implied(lens)}", "Add size = [width, height], as it was when the lens was calibrated.");
        }

        var original = stated;
        var changes = new List<string>();
        if (!HasShapeOf(stated, actual) && HasShapeOf(stated.Turned, actual))
        {
            // Without a flag the direction is unknown, which does not matter only for a symmetric lens with no pose.
            if (flaggedQuarterTurns % 2 == 0 && (camera.Pose is not null || OffCenter(lens, stated) > AtCenter))
                throw Mismatch(camera, actual, $"{stated}", "Nothing tells which way they were turned, so calibrate on upright pictures.");
            camera = Turn(camera, flaggedQuarterTurns | 1);
            stated = stated.Turned;
            changes.Add("turned");
        }

        if (!HasShapeOf(stated, actual))
            throw Mismatch(camera, actual, $"{stated}", "They were cropped, so calibrate at the size that you record at.");
        if (!IsSame(stated, actual))
        {
            camera = camera with { Lens = Scale(camera.Lens!, Ratio(actual, stated), Ratio(actual, stated)) };
            changes.Add("scaled");
        }

        var change = changes.Count == 0 ? "used as it is" : string.Join(" and ", changes);
        return (camera with { Size = actual }, $"{Describe(camera, actual, $"{original}")}, which is {change}.");
    }

    /// <summary>
    /// Stretches a lens that was calibrated on a video's oblong pixels, as they are stored, to square ones.
    /// </summary>
    public static CameraSettings ToSquarePixels(CameraSettings camera, PictureSize stored, PictureSize shown)
    {
        if (stored == shown || camera.Lens is not { } lens)
            return camera;

        var across = (double)shown.Width / stored.Width;
        var down = (double)shown.Height / stored.Height;
        var stretched = Scale(lens, across, down);
        static double Oblongness(Lens lens) => Math.Abs(Math.Log(lens.FocalX / lens.FocalY));
        if (camera.Size is not { } stated)
            return Oblongness(stretched) < Oblongness(lens) ? camera with { Lens = stretched } : camera;

        var size = new PictureSize((int)Math.Round(stated.Width * across), (int)Math.Round(stated.Height * down));
        return HasShapeOf(stated, stored) && stated != shown ? camera with { Lens = stretched, Size = size } : camera;
    }

    /// <summary>Moves a live camera's keypoints into pictures of the session's size, since tracking has begun with that.</summary>
    /// <exception cref="InputException">The lens is for pictures of another shape.</exception>
    public static Func<Keypoint, Keypoint> ToStatedSize(CameraSettings camera, PictureSize actual)
    {
        var stated = camera.Size ?? actual;
        if (IsSame(stated, actual))
            return point => point;
        if (camera.Lens is not null && !HasShapeOf(stated, actual))
            throw Mismatch(camera, actual, $"{stated}", "Set the camera to that size and way up, or calibrate it again.");

        var scale = (float)Ratio(stated, actual);
        return point => new(
            (point.X - (actual.Width - 1) / 2f) * scale + (stated.Width - 1) / 2f,
            (point.Y - (actual.Height - 1) / 2f) * scale + (stated.Height - 1) / 2f,
            point.Confidence);
    }

    /// <summary>The same camera, for its pictures turned clockwise.</summary>
    public static CameraSettings Turn(CameraSettings camera, int quarterTurns)
    {
        for (var turn = 0; turn < quarterTurns && camera.Size is { } size; turn++)
        {
            camera = camera with
            {
                Size = size.Turned,
                QuarterTurnsApplied = (camera.QuarterTurnsApplied + 1) % 4,
                Lens = camera.Lens is { } lens
                    ? new(lens.FocalY, lens.FocalX, size.Height - 1 - lens.CenterY, lens.CenterX)
                    {
                        K1 = lens.K1,
                        K2 = lens.K2,
                        K3 = lens.K3,
                        P1 = lens.P2,
                        P2 = -lens.P1,
                    }
                    : null,
                Pose = camera.Pose is { } pose
                    ? pose with { WorldFromCamera = pose.WorldFromCamera * Rotation.Exp(new(0, 0, -Math.PI / 2)) }
                    : null,
            };
        }

        return camera;
    }

    private static bool HasShapeOf(PictureSize stated, PictureSize actual) =>
        IsSame(stated, actual) || Math.Abs((double)stated.Width * actual.Height / ((double)stated.Height * actual.Width) - 1) < 0.01;

    private static double Ratio(PictureSize to, PictureSize from) =>
        (double)Math.Max(to.Width, to.Height) / Math.Max(from.Width, from.Height);

    // Whole numbers are the middles of pixels, so the picture's corner is at -0.5.
    private static Lens Scale(Lens lens, double across, double down) => lens with
    {
        FocalX = lens.FocalX * across,
        FocalY = lens.FocalY * down,
        CenterX = (lens.CenterX + 0.5) * across - 0.5,
        CenterY = (lens.CenterY + 0.5) * down - 0.5,
    };

    private static double OffCenter(Lens lens, PictureSize size) =>
        Math.Max(Math.Abs(lens.CenterX / size.Width - 0.5), Math.Abs(lens.CenterY / size.Height - 0.5));

    private static string Implied(Lens lens) => Invariant($"{10 * Math.Round(lens.CenterX / 5)} x {10 * Math.Round(lens.CenterY / 5)}");

    private static InputException Mismatch(CameraSettings camera, PictureSize actual, string stated, string remedy) =>
        new(camera.Location, $"{Describe(camera, actual, stated)}.", remedy);

    private static string Describe(CameraSettings camera, PictureSize actual, string stated) =>
        $"{Spelling.Quote(camera.Id)} has pictures of {actual} and a lens for {stated}";
}
