using VipLive.Body;
using VipLive.Fusion.Measurements;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Cameras;

/// <summary>
/// Finds how a camera looks at a subject, and how late, with no checkerboard: a coarse search over rotations against
/// the subject's figures, with each picture's translation solved linearly and its best-fitting person taken.
/// </summary>
internal sealed class ViewSearch
{
    /// <summary>A view that fits worse than this, on average, has found nobody.</summary>
    public const double AcceptedMeters = 0.11;

    private const int PictureCount = 48;
    private const double MissMeters = 0.15;
    private const double UsualDelaySeconds = 0.03;

    private readonly IMotionEstimate motion;
    private readonly int subject;
    private readonly double focalScale;
    private readonly Sighting[][] pictures;

    public ViewSearch(IMotionEstimate motion, int subject, int camera, IReadOnlyList<KeypointFrame> frames)
    {
        (this.motion, this.subject) = (motion, subject);
        var occupied = frames.Where(frame => frame.People.Count > 0).ToList();
        var constants = motion.ConstantsAt(occupied.Count > 0 ? occupied[0].TimeSeconds : 0);
        var (settings, count) = (constants.Layout.Session.Cameras[camera], Math.Min(PictureCount, occupied.Count));
        focalScale = constants.FocalScale(camera);
        pictures =
        [
            .. Enumerable.Range(0, count)
                .Select(index => occupied[(int)((long)index * occupied.Count / count)])
                .Select(frame => frame.People.Select(person => Sighting.Of(frame.TimeSeconds, person, settings)).ToArray()),
        ];
    }

    /// <summary>A family of rotations: cameraFromWorld for three angles, at an instant.</summary>
    public delegate Rotation Viewpoint(Vector3D angles, double timeSeconds);

    public bool HasEnoughPictures => pictures.Length >= 5;

    /// <summary>A static camera: yaw, pitch (positive looks down) and roll, from looking level along +Z with the picture upright.</summary>
    public static Rotation WorldFromCamera(Vector3D angles) => Rotation.AboutY(angles.X) * Rotation.AboutX(angles.Y) * Rotation.AboutZ(Math.PI + angles.Z);

    /// <summary>Searches all yaws, and if the camera's tilt is not known, pitch and roll too.</summary>
    public Found Search(Viewpoint viewpoint, bool isTiltKnown, double delaySeconds, bool isDelayKnown)
    {
        double[] pitches = isTiltKnown ? [0] : [-15, 5, 25, 45];
        var figures = Figures(delaySeconds);
        var starts = Enumerable.Range(0, 24)
            .SelectMany(yaw => pitches.Select(pitch => new Vector3D(15 * yaw, pitch, 0) * Degree))
            .OrderBy(angles => Cost(viewpoint, angles, figures, delaySeconds));

        // A nearly flat figure looks alike from mirrored viewpoints, so more than one start is refined.
        var best = starts.Take(isTiltKnown ? 2 : 4).Select(angles => Refine(viewpoint, angles, isTiltKnown, delaySeconds)).MinBy(found => found.ErrorMeters)!;
        if (isDelayKnown)
            return best;
        delaySeconds = Enumerable.Range(-8, 29).Select(step => step * 0.025)
            .MinBy(delay => Cost(viewpoint, best.Angles, Figures(delay), delay) + 0.02 * Math.Abs(delay - UsualDelaySeconds));
        return Refine(viewpoint, best.Angles, isTiltKnown, delaySeconds);
    }

    /// <summary>The root mean square error of a view as it is.</summary>
    public double Measure(Viewpoint viewpoint, double delaySeconds) => Cost(viewpoint, default, Figures(delaySeconds), delaySeconds);

    /// <summary>Where a static camera stands, from the earliest pictures that fit: before the subject's position has drifted.</summary>
    public Vector3D CameraPosition(Rotation worldFromCamera, double delaySeconds)
    {
        var positions = Figures(delaySeconds)
            .Select((figure, index) => (figure.Pelvis, Fit: BestFit(figure, pictures[index], worldFromCamera.Inverse())))
            .Where(picture => picture.Fit.ErrorMeters < MissMeters)
            .Take(9)
            .Select(picture => picture.Pelvis - worldFromCamera * picture.Fit.PelvisInCamera)
            .ToList();
        return positions.MinBy(position => positions.Sum(other => (other - position).Length));
    }

    private Found Refine(Viewpoint viewpoint, Vector3D angles, bool isTiltKnown, double delaySeconds)
    {
        Vector3D[] axes = isTiltKnown ? [Vector3D.UnitX] : [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        var figures = Figures(delaySeconds);
        var cost = Cost(viewpoint, angles, figures, delaySeconds);
        for (var step = 8 * Degree; step > 0.9 * Degree;)
        {
            var before = cost;
            foreach (var move in axes.SelectMany(axis => new[] { axis * step, axis * -step }))
            {
                if (Cost(viewpoint, angles + move, figures, delaySeconds) is var moved && moved < cost)
                    (angles, cost) = (angles + move, moved);
            }

            step /= cost < before - 1e-5 ? 1 : 2;
        }

        return new(angles, delaySeconds, cost);
    }

    private Figure[] Figures(double delaySeconds) => [.. pictures.Select(people => Figure.Of(motion, subject, people[0].TimeSeconds - delaySeconds))];

    private double Cost(Viewpoint viewpoint, Vector3D angles, Figure[] figures, double delaySeconds)
    {
        var sum = 0.0;
        for (var index = 0; index < pictures.Length; index++)
        {
            var cameraFromWorld = viewpoint(angles, pictures[index][0].TimeSeconds - delaySeconds);
            sum += Math.Pow(Math.Min(MissMeters, BestFit(figures[index], pictures[index], cameraFromWorld).ErrorMeters), 2);
        }

        return Math.Sqrt(sum / pictures.Length);
    }

    private FigureFit BestFit(Figure figure, Sighting[] people, Rotation cameraFromWorld)
    {
        var best = FigureFit.None;
        foreach (var person in people)
            best = FigureFit.Of(figure, person, cameraFromWorld, focalScale) is var fit && fit.ErrorMeters < best.ErrorMeters ? fit : best;
        return best;
    }

    internal sealed record Found(Vector3D Angles, double DelaySeconds, double ErrorMeters);
}
