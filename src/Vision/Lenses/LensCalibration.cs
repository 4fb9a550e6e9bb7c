using OpenCvSharp;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>A lens fitted to views of a flat board (Zhang 2000).</summary>
/// <param name="ErrorPixels">Root mean square distance between the corners and where the lens puts them.</param>
/// <param name="CoveredShare">How much of the picture the corners have covered.</param>
internal sealed record LensCalibration(PictureSize Size, Lens Lens, int ViewCount, double ErrorPixels, double CoveredShare)
{
    public const int LeastViews = 5;

    private const double LeastTiltDegrees = 12;
    private const double WellCovered = 0.6;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (CoveredShare < WellCovered)
                yield return Invariant($"The board covered only {100 * CoveredShare:0}% of the picture. Show it near the edges too.");
            if (ErrorPixels > Math.Max(1, Math.Max(Size.Width, Size.Height) / 1920.0))
                yield return "The corners fit poorly. Use a flat, stiff board, move it slowly, and turn off autofocus and stabilisation.";
        }
    }

    /// <summary>The lines for a session's <c>[[cameras]]</c> table.</summary>
    public IEnumerable<string> SessionLines =>
    [
        SizeLine,
        Invariant($"intrinsics = [{Lens.FocalX:F2}, {Lens.FocalY:F2}, {Lens.CenterX:F2}, {Lens.CenterY:F2}]"),
        $"distortion = {Distortion}",
    ];

    private string SizeLine => Invariant($"size = [{Size.Width}, {Size.Height}]");
    private string Distortion => Invariant($"[{Lens.K1:F6}, {Lens.K2:F6}, {Lens.P1:F6}, {Lens.P2:F6}, {Lens.K3:F6}]");

    /// <exception cref="InputException">The views cannot tell the focal length.</exception>
    public static LensCalibration Fit(IReadOnlyList<BoardView> views, PictureSize size)
    {
        var fit = Solve(views, size);

        // A blurred or misread view would bend the lens.
        var limit = Math.Max(0.5, 3 * fit.Errors.Order().ElementAt(views.Count / 2));
        var sound = views.Where((_, index) => fit.Errors[index] <= limit).ToList();
        if (sound.Count < views.Count && sound.Count >= LeastViews)
        {
            views = sound;
            fit = Solve(sound, size);
        }

        var leastCosine = fit.Normals.Min(first => fit.Normals.Min(second => Math.Abs(first.Dot(second))));
        if (!(leastCosine < Math.Cos(double.DegreesToRadians(LeastTiltDegrees))) || !double.IsFinite(fit.Errors.Sum()))
        {
            throw new InputException(
                default,
                "The board is at the same angle in every view, so the focal length is open.",
                "Tilt it by about 30 degrees each way.");
        }

        return new(size, fit.Lens, views.Count, Math.Sqrt(fit.Errors.Average(error => error * error)), Covered(views, size));
    }

    /// <summary>A table of a Calib.toml, with no pose.</summary>
    public IEnumerable<string> CalibrationLines(string id)
    {
        var name = $"\"{id.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
        return
        [
            $"[{name}]",
            $"name = {name}",
            SizeLine,
            Invariant($"matrix = [[{Lens.FocalX:F2}, 0.0, {Lens.CenterX:F2}], ")
                + Invariant($"[0.0, {Lens.FocalY:F2}, {Lens.CenterY:F2}], [0.0, 0.0, 1.0]]"),
            $"distortions = {Distortion}",
            "rotation = [0.0, 0.0, 0.0]",
            "translation = [0.0, 0.0, 0.0]",
            "fisheye = false",
        ];
    }

    private static double Covered(IEnumerable<BoardView> views, PictureSize size) =>
        Cv2.ContourArea(Cv2.ConvexHull(views.SelectMany(view => view.Pixels))) / size.Width / size.Height;

    private static (Lens Lens, double[] Errors, Vector3D[] Normals) Solve(IReadOnlyList<BoardView> views, PictureSize size)
    {
        // Unless corners near the edges hold it, the third radial term runs wild there.
        var flags = Covered(views, size) < WellCovered ? CalibrationFlags.FixK3 : CalibrationFlags.None;
        var matrix = new double[3, 3];
        var terms = new double[5];
        Cv2.CalibrateCamera(
            views.Select(view => view.Corners),
            views.Select(view => view.Pixels),
            new(size.Width, size.Height),
            matrix,
            terms,
            out var rotations,
            out var shifts,
            flags,
            TermCriteria.Both(100, 1e-10));
        var lens = new Lens(matrix[0, 0], matrix[1, 1], matrix[0, 2], matrix[1, 2])
        {
            K1 = terms[0],
            K2 = terms[1],
            P1 = terms[2],
            P2 = terms[3],
            K3 = terms[4],
        };

        static Vector3D ToVector(Vec3d vector) => new(vector.Item0, vector.Item1, vector.Item2);
        var cameraFromBoard = Array.ConvertAll(rotations, rotation => Rotation.Exp(ToVector(rotation)));
        var errors = views.Select((view, index) => Math.Sqrt(view.Corners.Zip(view.Pixels).Average(pair =>
        {
            var (x, y) = lens.Project(cameraFromBoard[index] * new Vector3D(pair.First.X, pair.First.Y, 0) + ToVector(shifts[index]));
            return Math.Pow(double.Hypot(x - pair.Second.X, y - pair.Second.Y), 2);
        })));
        return (lens, [.. errors], Array.ConvertAll(cameraFromBoard, rotation => rotation * Vector3D.UnitZ));
    }
}
