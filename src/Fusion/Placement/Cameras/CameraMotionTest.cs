using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Where a camera saw a subject's pelvis or the middle of their ankles, and where the IMUs alone had it then.
/// </summary>
internal readonly record struct Bearing(
    double TimeSeconds, int Subject, bool IsAnkles, Vector3D InCamera, Vector3D Inertial)
{
    /// <summary>
    /// The root mean square of the inertial pelvis's acceleration around then, in m/s². Infinite if unknown.
    /// </summary>
    public double Agitation { get; init; }
}

/// <summary>A knock to a camera, and the turn in its own frame that explains it: after = before · turn.</summary>
internal sealed record Bump(double TimeSeconds, Rotation Turn);

/// <summary>
/// Tells whether a static camera has kept still. Seen through one that has, a subject differs from their inertial path
/// only by a slow drift. A bump is a step in that difference, and a camera in someone's hand makes it bend all the
/// time.
/// </summary>
internal sealed class CameraMotionTest
{
    /// <summary>A bump shows once this much has been seen after it.</summary>
    public const double AfterSeconds = 0.55;

    private const double GridSeconds = 0.05;
    private const int SideSteps = 3;
    private const double BumpMeters = 0.15;
    private const double BumpRadians = 2 * Angles.Degree;

    private const int BendSteps = 14;
    private const int BendsJudged = 30;

    // Bends are judged as at the distance, speed and agitation of a walk. Beyond them keypoints and the inertial path
    // both err more.
    private const double UsualDistanceMeters = 5;
    private const double UsualMetersPerSecond = 1.1;
    private const double UsualAgitation = 1.4;

    private readonly Rotation worldFromCamera;
    private readonly double startSeconds;

    // By subject and point, then by time.
    private readonly Sample?[][] series;

    public CameraMotionTest(IReadOnlyList<Bearing> bearings, Rotation worldFromCamera)
    {
        this.worldFromCamera = worldFromCamera;
        startSeconds = bearings.Count > 0 ? bearings.Min(bearing => bearing.TimeSeconds) : 0;
        var count = bearings.Count > 0
            ? 1 + (int)((bearings.Max(bearing => bearing.TimeSeconds) - startSeconds) / GridSeconds)
            : 0;
        series =
        [
            .. bearings.GroupBy(bearing => (bearing.Subject, bearing.IsAnkles))
                .Select(own => Resample([.. own], count)),
        ];
    }

    /// <summary>The largest step since a time that every point in view shows.</summary>
    public Bump? FindBump(double fromSeconds)
    {
        var best = (Bump?)null;
        var bestMeters = BumpMeters;
        for (var index = 3 * SideSteps; series.Length > 0 && index + 3 * SideSteps < series[0].Length; index++)
        {
            var timeSeconds = startSeconds + index * GridSeconds;
            var steps = series.Select(own => Step(own, index)).OfType<(Vector3D Sight, Vector3D Step)>().ToList();
            if (timeSeconds < fromSeconds || steps.Count == 0)
                continue;
            var (sight, step) = steps.MinBy(each => each.Step.Length);
            if (step.Length > Math.Max(bestMeters, BumpRadians * sight.Length))
            {
                best = new(
                    timeSeconds, worldFromCamera.Inverse() * Rotation.Between(sight, sight - step) * worldFromCamera);
                bestMeters = step.Length;
            }
        }

        return best;
    }

    /// <summary>
    /// The typical bend of the offset, in the worst run of the point that shows it least. A steady slide, as on a
    /// treadmill, has none. Null if too little was seen since this time.
    /// </summary>
    public double? Unrest(double fromSeconds) => series.Min(own =>
    {
        var first = Math.Max(BendSteps, (int)((fromSeconds - startSeconds) / GridSeconds));
        List<double> sizes = [];
        for (var index = first; index + BendSteps < own.Length; index++)
        {
            if ((own[index - BendSteps], own[index], own[index + BendSteps]) is ({ } before, { } middle, { } after))
                sizes.Add(Bend(before, middle, after));
        }

        return Enumerable.Range(0, Math.Max(0, sizes.Count - BendsJudged + 1))
            .Max(run => (double?)sizes.GetRange(run, BendsJudged).Order().ElementAt(BendsJudged / 3));
    });

    private static double Bend(Sample before, Sample middle, Sample after)
    {
        static double Travel(Sample from, Sample to) =>
            Math.Max((to.Sight - from.Sight).Length, (to.Sight - to.Offset - from.Sight + from.Offset).Length);
        var speed = Math.Max(Travel(before, middle), Travel(middle, after)) / (BendSteps * GridSeconds);
        var pace = Math.Max(speed / UsualMetersPerSecond, middle.Agitation / UsualAgitation);
        var bend = Across(before.Offset - 2 * middle.Offset + after.Offset, middle.Sight);

        // The floor holds the inertial height, so a bend upwards is far rarer than one sideways.
        return double.Hypot(bend.Y, 0.25 * bend.Horizontal.Length)
            / (Math.Max(1, middle.Sight.Length / UsualDistanceMeters) * Math.Max(1, pace));
    }

    private static Vector3D Across(Vector3D vector, Vector3D sight) =>
        vector - sight * (vector.Dot(sight) / sight.LengthSquared);

    /// <summary>
    /// The change across an instant, less the drift on either side; zero unless the sides are much calmer. Null if
    /// unseen.
    /// </summary>
    private static (Vector3D Sight, Vector3D Step)? Step(Sample?[] own, int index)
    {
        if ((own[index - 3 * SideSteps], own[index - SideSteps], own[index + SideSteps], own[index + 3 * SideSteps])
            is not ({ } first, { } before, { } after, { } last))
        {
            return null;
        }

        // Without accelerations, or off the feet, the inertial path has steps of its own. A bump's is in the picture.
        static Vector3D Jump(Vector3D first, Vector3D before, Vector3D after, Vector3D last) =>
            after - before - (before - first + last - after) / 2;
        var seen = Across(Jump(first.Sight, before.Sight, after.Sight, last.Sight), after.Sight);
        var early = Across(before.Offset - first.Offset, before.Sight);
        var late = Across(last.Offset - after.Offset, after.Sight);
        var step = Across(after.Offset - before.Offset, after.Sight) - (early + late) / 2;
        var isBump = 3 * Math.Max(early.Length, late.Length) < step.Length && seen.Dot(step) > step.LengthSquared / 2;
        return (after.Sight, isBump ? step : default);
    }

    private Sample?[] Resample(Bearing[] own, int count)
    {
        var resampled = new Sample?[count];
        var first = 0;
        for (var index = 0; index < count; index++)
        {
            var timeSeconds = startSeconds + index * GridSeconds;
            while (first < own.Length && own[first].TimeSeconds < timeSeconds - 0.11)
                first++;
            var near = own.Skip(first).TakeWhile(bearing => bearing.TimeSeconds <= timeSeconds + 0.11)
                .Select(bearing => (bearing, Sight: worldFromCamera * bearing.InCamera))
                .Select(each => new Sample(each.Sight, each.Sight - each.bearing.Inertial, each.bearing.Agitation))
                .ToList();
            if (near.Count > 0)
            {
                resampled[index] =
                    near.MinBy(one => near.Sum(other => Across(other.Offset - one.Offset, one.Sight).Length));
            }
        }

        return resampled;
    }

    /// <summary>A point from the camera, and its offset from the inertial path.</summary>
    private readonly record struct Sample(Vector3D Sight, Vector3D Offset, double Agitation);
}
