using System.Numerics;
using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Finds how a camera looks at a subject, and how late, with no checkerboard: a coarse search over rotations against
/// the subject's figures, with each picture's translation solved linearly. People count by whole tracks, so a view
/// cannot piece the subject together from whoever fits each picture.
/// </summary>
internal sealed class ViewSearch
{
    // No more than the bits of a mask.
    private const int PictureCount = 48;
    private const int FewestPictures = 5;
    private const double UsualDelaySeconds = 0.03;

    private const double MisfitCost = 8;

    private readonly LocatingOptions options;
    private readonly IMotionEstimate motion;
    private readonly int subject;
    private readonly double focalScale;
    private readonly CandidateSource source;
    private readonly double[] stamps;
    private Track[] tracks;

    public ViewSearch(
        Problem problem, IMotionEstimate motion, int subject, int camera, IReadOnlyList<KeypointFrame> frames)
    {
        options = problem.Options.Locating;
        this.motion = motion;
        this.subject = subject;
        var occupied = frames.Where(frame => frame.People.Count > 0).ToList();
        var constants = motion.ConstantsAt(occupied.Count > 0 ? occupied[0].TimeSeconds : 0);
        var count = Math.Min(PictureCount, occupied.Count);
        source = new(problem, camera);
        focalScale = constants.FocalScale(camera);
        int[] chosen = [.. Enumerable.Range(0, count).Select(index => (int)((long)index * occupied.Count / count))];
        stamps = Array.ConvertAll(chosen, index => occupied[index].TimeSeconds);
        var seen =
            from frame in occupied.Index()
            let picture = Array.BinarySearch(chosen, frame.Index)
            from person in source.Follow(frame.Item)
            where picture >= 0
            group (Picture: picture, person.Sighting) by person.Link.Track;
        tracks =
        [
            .. seen.Select(
                track => new Track([.. track], track.Aggregate(0UL, (mask, each) => mask | 1UL << each.Picture))),
        ];
    }

    private ViewSearch(ViewSearch other, int subject)
    {
        options = other.options;
        motion = other.motion;
        this.subject = subject;
        focalScale = other.focalScale;
        source = other.source;
        stamps = other.stamps;
        tracks = other.tracks;
    }

    /// <summary>A family of rotations: cameraFromWorld for three angles, at an instant.</summary>
    public delegate Rotation Viewpoint(Vector3D angles, double timeSeconds);

    public bool HasEnoughPictures => stamps.Length >= FewestPictures;

    /// <summary>
    /// A static camera: yaw, pitch (positive looks down) and roll, from looking level along +Z with the picture
    /// upright.
    /// </summary>
    public static Rotation WorldFromCamera(Vector3D angles) =>
        Rotation.AboutY(angles.X) * Rotation.AboutX(angles.Y) * Rotation.AboutZ(Math.PI + angles.Z);

    /// <summary>Searches all yaws, and if the camera's tilt is not known, pitch and roll too.</summary>
    /// <remarks>
    /// Given the yaw that compasses point to, it keeps near that, which tells apart two people in one pose.
    /// </remarks>
    public Found Search(
        Viewpoint viewpoint, bool isTiltKnown, double delaySeconds, bool isDelayKnown, double? compassRadians = null)
    {
        var best = Search(new(viewpoint, isTiltKnown, tracks, compassRadians), delaySeconds);

        // Someone who stands about all the time can outweigh a subject who is seen for less of it.
        if (tracks.Length > 1 && Figures(delaySeconds) is var figures && Support(best, figures) is [_, ..] idle
            && !IsTelling(best, idle, figures))
        {
            var second = Search(best.Family with { Tracks = [.. tracks.Except(idle)] }, delaySeconds);
            best = Support(second, figures) is [_, ..] support && IsTelling(second, support, figures) ? second : best;
        }

        if (isDelayKnown)
            return best;
        delaySeconds = Enumerable.Range(-8, 29)
            .Select(step => step * 0.025)
            .MinBy(delay =>
                Cost(best.Family, best.Angles, Figures(delay), delay) + 0.02 * Math.Abs(delay - UsualDelaySeconds));
        return Refine(best.Family, best.Angles, delaySeconds);
    }

    /// <summary>Leaves out the people whom a subject who is already placed explains from a view as it is.</summary>
    public void LeaveTo(int otherSubject, Viewpoint viewpoint, double delaySeconds)
    {
        var other = new ViewSearch(this, otherSubject);
        var found = new Found(new(viewpoint, true, tracks), default, delaySeconds, 0);
        var figures = other.Figures(delaySeconds);
        bool IsTaken(Track track) => other.Costs(found, track, figures).Average(each => each.Cost) < options.TakenCost;
        tracks = [.. tracks.Except(other.Support(found, figures).Where(IsTaken))];
    }

    /// <summary>
    /// Whether the person of a find is also the best match of another subject, as when only one of two is in view.
    /// </summary>
    public bool IsContested(Found found, int otherSubject, bool sharesNorth)
    {
        var other = new ViewSearch(this, otherSubject);
        var figures = Figures(found.DelaySeconds);
        var rival = other.Search(
            found.Family with { CompassRadians = sharesNorth ? found.Family.CompassRadians : null },
            found.DelaySeconds);
        var support = Support(found, figures);
        var otherFigures = other.Figures(found.DelaySeconds);
        return other.Support(rival, otherFigures).Intersect(support).Sum(track => track.Seen.Length)
            > support.Sum(track => track.Seen.Length) / 2
            && other.Error(rival, support, otherFigures)
                < double.Hypot(Error(found, support, figures), options.LookalikeMeters / 2);
    }

    /// <summary>The root mean square error of a view as it is.</summary>
    public double Measure(Viewpoint viewpoint, double delaySeconds) =>
        Cost(new(viewpoint, true, tracks), default, Figures(delaySeconds), delaySeconds);

    /// <summary>
    /// Whether a find is beyond doubt the subject: it fits, it is more than someone standing about, and nobody else
    /// fits as well.
    /// </summary>
    public bool IsConvincing(Found found)
    {
        var figures = Figures(found.DelaySeconds);
        var support = Support(found, figures);
        var mask = PicturesOf(support);
        if (BitOperations.PopCount(mask) < Math.Max(FewestPictures, stamps.Length / 4)
            || !IsTelling(found, support, figures))
        {
            return false;
        }
        var others =
            found.Family with { Tracks = [.. tracks.Except(support).Where(track => (track.Pictures & mask) != 0)] };
        if (others.Tracks.Length == 0)
            return true;
        var rival = Search(others, found.DelaySeconds);
        if (Cost(others, rival.Angles, figures, found.DelaySeconds, mask)
            > double.Hypot(Error(found, support, figures), options.LookalikeMeters))
        {
            return true;
        }

        // Two people who were alike for long may have differed clearly for a moment.
        var rivalCosts = others.Tracks.SelectMany(track => Costs(rival, track, figures))
            .ToLookup(each => each.Picture, each => each.Cost);
        var pairs = support
            .SelectMany(track => Costs(found, track, figures))
            .Where(each => rivalCosts.Contains(each.Picture))
            .Select(each => (Own: each.Cost, Other: rivalCosts[each.Picture].Min()))
            .ToList();
        var lead = pairs.Count(pair => pair.Other > Math.Max(0, pair.Own + options.TellingCost))
            - 3 * pairs.Count(pair => pair.Own > Math.Max(0, pair.Other + options.TellingCost));
        return lead >= 3 && lead * (stamps[^1] - stamps[0]) / stamps.Length >= options.TellingSeconds;
    }

    /// <summary>
    /// Where a static camera stands, from the earliest pictures that fit: before the subject's position has drifted.
    /// </summary>
    public Vector3D CameraPosition(Found found)
    {
        var figures = Figures(found.DelaySeconds);
        var worldFromCamera = WorldFromCamera(found.Angles);
        var positions = Support(found, figures).SelectMany(track => track.Seen).OrderBy(each => each.Picture)
            .Select(each => (figures[each.Picture].Pelvis,
                Fit: FigureFit.Of(figures[each.Picture], each.Sighting, worldFromCamera.Inverse(), focalScale)))
            .Where(picture => picture.Fit.ErrorMeters < options.MissMeters)
            .Take(9)
            .Select(picture => picture.Pelvis - worldFromCamera * picture.Fit.PelvisInCamera)
            .ToList();
        return positions.MinBy(position => positions.Sum(other => (other - position).Length));
    }

    private Found Search(Family family, double delaySeconds)
    {
        double[] pitches = family.IsTiltKnown ? [0] : [-15, 5, 25, 45];
        var figures = Figures(delaySeconds);
        var starts = Enumerable.Range(0, 24)
            .SelectMany(yaw => pitches.Select(pitch => new Vector3D(15 * yaw, pitch, 0) * Degree))
            .Where(angles => Allows(family, angles))
            .OrderBy(angles => Cost(family, angles, figures, delaySeconds));

        // A nearly flat figure looks alike from mirrored viewpoints, so more than one start is refined.
        return starts.Take(family.IsTiltKnown ? 2 : 4).Select(angles => Refine(family, angles, delaySeconds))
            .MinBy(found => found.ErrorMeters)!;
    }

    private Found Refine(Family family, Vector3D angles, double delaySeconds)
    {
        Vector3D[] axes = family.IsTiltKnown ? [Vector3D.UnitX] : [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        var figures = Figures(delaySeconds);
        var cost = Cost(family, angles, figures, delaySeconds);
        for (var step = 8 * Degree; step > 0.9 * Degree;)
        {
            var before = cost;
            foreach (var move in axes.SelectMany(axis => new[] { axis * step, axis * -step }))
            {
                if (Allows(family, angles + move) && Cost(family, angles + move, figures, delaySeconds) is var moved
                    && moved < cost)
                {
                    angles += move;
                    cost = moved;
                }
            }

            step /= cost < before - 1e-5 ? 1 : 2;
        }

        return new(family, angles, delaySeconds, cost);
    }

    private bool Allows(Family family, Vector3D angles) =>
        family.CompassRadians is not { } yaw || Math.Abs(Wrap(angles.X - yaw)) < options.CompassErrorRadians;

    private Figure[] Figures(double delaySeconds) =>
        Array.ConvertAll(stamps, stamp => Figure.Of(motion, subject, stamp - delaySeconds));

    private static ulong PicturesOf(Track[] some) => some.Aggregate(0UL, (all, track) => all | track.Pictures);

    /// <summary>The root mean square error over the pictures of some tracks.</summary>
    private double Error(Found found, Track[] some, Figure[] figures) =>
        Cost(found.Family with { Tracks = some }, found.Angles, figures, found.DelaySeconds, PicturesOf(some));

    /// <summary>
    /// Whether fitting these tracks means anything: the pose is unusual, or the same poses in another order fit worse.
    /// </summary>
    private bool IsTelling(Found found, Track[] support, Figure[] figures)
    {
        int[] pictures = [.. support.SelectMany(track => track.Seen, (_, each) => each.Picture)];
        var shuffled = (Figure[])figures.Clone();

        // Any one shift in time may be a whole number of strides, as on a treadmill. Backwards, the shift keeps
        // changing.
        foreach (var (index, picture) in pictures.Index())
            shuffled[picture] = figures[pictures[(pictures.Length * 3 / 2 - index) % pictures.Length]];
        return 2 * pictures.Count(picture => figures[picture].IsUnusual) >= pictures.Length
            || Error(found, support, shuffled) > options.ClearRatio * Error(found, support, figures);
    }

    /// <summary>The single cost of association in each of a track's pictures.</summary>
    private IEnumerable<(int Picture, double Cost)> Costs(Found found, Track track, Figure[] figures) =>
        from each in track.Seen
        let rotation = found.Family.Viewpoint(found.Angles, stamps[each.Picture] - found.DelaySeconds).Inverse()
        let candidate = source.Price(
            new(source.Camera, 0, 0, subject), figures[each.Picture], each.Sighting, rotation, focalScale)
        select (each.Picture, candidate?.Cost ?? MisfitCost);

    /// <summary>
    /// The tracks that a find takes for the subject. One that never misfits goes before a lookalike who is seen for
    /// longer.
    /// </summary>
    private Track[] Support(Found found, Figure[] figures)
    {
        var views = Views(found.Family, found.Angles, found.DelaySeconds);
        double Merit(Track track) =>
            Math.Max(0, -Costs(found, track, figures).Sum(each => each.Cost > 0 ? 4 * each.Cost : each.Cost));
        var fitting = found.Family.Tracks
            .Select(track => (Track: track, Gain: Gain(track, figures, views, ulong.MaxValue)))
            .Where(each => options.MissMeters * options.MissMeters - each.Gain / each.Track.Seen.Length
                <= options.AcceptedMeters * options.AcceptedMeters);
        return
        [
            .. Disjoint(fitting.OrderByDescending(each => (Merit(each.Track), each.Gain))).Select(each => each.Track),
        ];
    }

    /// <summary>
    /// The root mean square error over some of the pictures, those that no track explains counting as misses.
    /// </summary>
    private double Cost(
        Family family, Vector3D angles, Figure[] figures, double delaySeconds, ulong pictures = ulong.MaxValue)
    {
        var views = Views(family, angles, delaySeconds);
        var gains = family.Tracks.Select(track => (Track: track, Gain: Gain(track, figures, views, pictures)));
        var gain = Disjoint(gains.OrderByDescending(each => each.Gain)).Sum(each => each.Gain);
        return Math.Sqrt(
            Math.Max(
                0,
                options.MissMeters * options.MissMeters
                    - gain / Math.Min(stamps.Length, BitOperations.PopCount(pictures))));
    }

    private Rotation[] Views(Family family, Vector3D angles, double delaySeconds) =>
        Array.ConvertAll(stamps, stamp => family.Viewpoint(angles, stamp - delaySeconds));

    /// <summary>The squared error that a track saves, against missing its pictures.</summary>
    private double Gain(Track track, Figure[] figures, Rotation[] views, ulong pictures)
    {
        var gain = 0.0;
        foreach (var (picture, sighting) in track.Seen)
        {
            if ((pictures >> picture & 1) == 0)
                continue;
            var errorMeters = FigureFit.Of(figures[picture], sighting, views[picture], focalScale).ErrorMeters;
            gain += Math.Max(0, options.MissMeters * options.MissMeters - errorMeters * errorMeters);
        }

        return gain;
    }

    /// <summary>Skips each track that shares a picture with an earlier one.</summary>
    private static IEnumerable<(Track Track, double Gain)> Disjoint(IEnumerable<(Track Track, double Gain)> ordered)
    {
        var taken = 0UL;
        foreach (var each in ordered.Where(each => (taken & each.Track.Pictures) == 0))
        {
            taken |= each.Track.Pictures;
            yield return each;
        }
    }

    internal sealed record Found(Family Family, Vector3D Angles, double DelaySeconds, double ErrorMeters);

    /// <summary>The views that are searched, and the people who may be the subject.</summary>
    internal sealed record Family(Viewpoint Viewpoint, bool IsTiltKnown, Track[] Tracks, double? CompassRadians = null);

    /// <summary>One person in the chosen pictures, which are also given as a mask.</summary>
    internal sealed record Track((int Picture, Sighting Sighting)[] Seen, ulong Pictures);
}
