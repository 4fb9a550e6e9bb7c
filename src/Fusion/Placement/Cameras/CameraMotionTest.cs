using VipLive.Body;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>Tells whether a static camera has kept still.</summary>
/// <remarks>
/// Call a point's position as the camera sees it, less its position by the IMUs alone, its offset. Through a still
/// camera the offset only drifts slowly. A bump puts a step in it, and a camera in someone's hand keeps bending it.
/// </remarks>
internal sealed class CameraMotionTest
{
    /// <summary>A bump shows once this much has been seen after it.</summary>
    public const double AfterSeconds = 0.55;

    private const double GridSeconds = 0.05;
    private const int SideSteps = 3;

    private const int BendSteps = 14;
    private const int BendsJudged = 30;

    private readonly CameraMotionOptions options;
    private readonly BumpRule rule;
    private readonly Rotation worldFromCamera;
    private readonly double startSeconds;

    // By subject and point, then by time.
    private readonly Sample?[][] series;

    public CameraMotionTest(IReadOnlyList<Bearing> bearings, Rotation worldFromCamera, CameraMotionOptions options)
    {
        this.options = options;
        rule = new(options);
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
        var bestMeters = 0.0;
        for (var index = 3 * SideSteps; series.Length > 0 && index + 3 * SideSteps < series[0].Length; index++)
        {
            var timeSeconds = startSeconds + index * GridSeconds;
            var steps = series.Select(own => Step(own, index)).OfType<(Vector3D Sight, Vector3D Step)>().ToList();
            if (timeSeconds < fromSeconds || steps.Count == 0)
                continue;
            var (sight, step) = steps.MinBy(each => each.Step.Length);
            if (step.Length > bestMeters)
            {
                best = new(
                    timeSeconds, worldFromCamera.Inverse() * Rotation.Between(sight, sight - step) * worldFromCamera);
                bestMeters = step.Length;
            }
        }

        return best;
    }

    /// <summary>How much the offsets have bent since a time, in metres. Null if too little was seen.</summary>
    /// <remarks>
    /// A bend is a second difference over 0.7 s, so a steady slide, as on a treadmill, has none. A person who jumps
    /// bends the offset for a moment, and a moving camera does so all the time. So each 1.5 s counts by the bend that
    /// two thirds of it exceed, and a point counts by its worst 1.5 s. A moving camera also bends the offsets of all
    /// points, so the calmest point decides.
    /// </remarks>
    public double? TypicalBendMeters(double fromSeconds) => series.Min(own =>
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

    /// <summary>
    /// The second difference of three offsets across the line of sight, scaled to what it would be in a walk.
    /// </summary>
    private double Bend(Sample before, Sample middle, Sample after)
    {
        // Without accelerations the inertial path misses jumps and shuffles, so none of its bends tells against a
        // camera.
        if (middle.PelvisAcceleration is not { } acceleration)
            return 0;

        static double Travel(Sample from, Sample to) =>
            Math.Max((to.Sight - from.Sight).Length, (to.Sight - to.Offset - from.Sight + from.Offset).Length);
        var speed = Math.Max(Travel(before, middle), Travel(middle, after)) / (BendSteps * GridSeconds);
        var pace = Math.Max(speed / options.UsualMetersPerSecond, acceleration / options.UsualMetersPerSecondSquared);
        var bend = Across(before.Offset - 2 * middle.Offset + after.Offset, middle.Sight);

        // The floor holds the inertial height, so a bend upwards is far rarer than one sideways.
        return double.Hypot(bend.Y, 0.25 * bend.Horizontal.Length)
            / (Math.Max(1, middle.Sight.Length / options.UsualDistanceMeters) * Math.Max(1, pace));
    }

    private static Vector3D Across(Vector3D vector, Vector3D sight) =>
        vector - sight * (vector.Dot(sight) / sight.LengthSquared);

    /// <summary>
    /// The change across an instant, less the drift on either side; zero unless it is a bump. Null if
    /// unseen.
    /// </summary>
    private (Vector3D Sight, Vector3D Step)? Step(Sample?[] own, int index)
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
        var isBump = rule.Gain(step.Length, after.Sight.Length, Math.Max(early.Length, late.Length)) > 0
            && seen.Dot(step) > step.LengthSquared / 2;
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
            var near = own
                .Skip(first)
                .TakeWhile(bearing => bearing.TimeSeconds <= timeSeconds + 0.11)
                .Select(bearing => (bearing, Sight: worldFromCamera * bearing.InCamera))
                .Select(
                    each => new Sample(each.Sight, each.Sight - each.bearing.Inertial, each.bearing.PelvisAcceleration))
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
    private readonly record struct Sample(Vector3D Sight, Vector3D Offset, double? PelvisAcceleration);
}
