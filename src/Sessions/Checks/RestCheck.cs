using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>What is wrong with a sensor's data. The cause continues a sentence that begins with the sensor's name.</summary>
internal sealed record SensorFault(string Cause, string Remedy);

/// <summary>
/// Tells wrong units and conventions from gravity. A sensor's acceleration, turned into its world and averaged, must be (0, 0, +9.81).
/// Where it is not, the usual mistakes are undone one by one to see which of them explains it.
/// </summary>
internal static class RestCheck
{
    private const double Gravity = ImuSample.GravityMetersPerSecondSquared;

    // In m/s²: about 12 degrees of tilt or a fifth of scale, which leaves room for cheap sensors.
    private const double Tolerance = 2;

    // The wrong order can leave gravity nearly upright by chance. A smaller error counts if the right order all but removes it.
    private const double SubtleTolerance = 0.7;

    // Beyond the most that an axis "nearest to forward" can point up or down, which is 55 degrees.
    private const double SteepestForwardDegrees = 70;

    private static readonly Vector3D Upright = new(0, 0, Gravity);

    private static readonly Mistake ScalarLast = new(
        (q, force) => new Rotation(q.Z, q.W, q.X, q.Y) * force,
        new("has quaternions in x y z w order: gravity points up only when read that way.", "Put w first, or rename the columns."));

    private static readonly Mistake[] Mistakes =
    [
        ScalarLast,
        new(
            (q, force) => new Rotation(q.X, q.Y, q.Z, q.W) * force,
            new("has quaternions in w x y z order that are labelled x y z w.", "Name the columns qw, qx, qy, qz.")),
        new(
            (q, force) => q.Inverse() * force,
            new("has quaternions that turn the world into the sensor.", "Invert them: negate qx, qy and qz.")),
        new(
            (q, force) => -(q * force),
            new("has gravity pointing down.", "Negate the acceleration, or convert a Z-down (NED) world to Z-up.")),
        new(
            (q, force) => Rotation.YUpFromZUp.Inverse() * (q * force),
            new("has a Y-up world.", "Add world_up = \"y\" to its [[imus]] table.")),
        new((_, force) => force, new("has acceleration in the world's axes.", "Give it in the sensor's axes.")),
    ];

    /// <summary>Judges samples taken at rest. Null if they are sound, or have no acceleration to judge by.</summary>
    public static SensorFault? Diagnose(ReadOnlySpan<ImuSample> samples)
    {
        if (Mean(samples, (q, force) => q * force) is not { } measured || (measured - Upright).Length <= Tolerance)
            return null;

        var strength = measured.Length;
        foreach (var mistake in Mistakes)
            strength = Math.Max(strength, Mean(samples, mistake.Undo)!.Value.Length);
        return DiagnoseStrength(strength) ?? DiagnoseConvention(samples) ?? new(
            Invariant($"has gravity {double.RadiansToDegrees(measured.AngleTo(Upright)):0} degrees from straight up."),
            "Give quaternions in w x y z order that turn the sensor into a Z-up world, and acceleration in the same sensor axes.");
    }

    /// <summary>Judges samples of any motion, and reports only a mistake that explains them.</summary>
    public static SensorFault? DiagnoseConvention(ReadOnlySpan<ImuSample> samples)
    {
        if (Mean(samples, (q, force) => q * force) is not { } measured)
            return null;

        var misfit = (measured - Upright).Length;
        var best = (Mistake?)null;
        var bestMisfit = Math.Min(Tolerance, misfit / 3);
        foreach (var mistake in misfit > Tolerance ? Mistakes : misfit > SubtleTolerance ? [ScalarLast] : [])
        {
            var remaining = (Mean(samples, mistake.Undo)!.Value - Upright).Length;
            if (remaining < bestMisfit)
            {
                best = mistake;
                bestMisfit = remaining;
            }
        }

        return best?.Fault;
    }

    /// <summary>Judges a worn sensor's <c>forward</c> axis by its orientation in the calibration pose.</summary>
    public static SensorFault? DiagnoseForward(Vector3D forward, Rotation zUpFromSensor) =>
        Math.Abs((zUpFromSensor * forward).Z) > Math.Sin(double.DegreesToRadians(SteepestForwardDegrees))
            ? new("has a forward axis that points up or down in the calibration pose.", "Give the axis nearest to where the subject faces.")
            : null;

    private static SensorFault? DiagnoseStrength(double strength)
    {
        var (meaning, remedy) = strength switch
        {
            >= Gravity - Tolerance and <= Gravity + Tolerance => (null, ""),
            > 0.85 and < 1.15 => ("its acceleration is in g", "Give it in m/s²: multiply it by 9.81."),
            > 850 and < 1150 => ("its acceleration is in milli-g or cm/s²", "Give it in m/s²."),
            < 3 => ("its acceleration has gravity removed", "Export it with gravity included, not as free or linear acceleration."),
            _ => ("its acceleration is in another unit", "Give it in m/s², with gravity included."),
        };
        return meaning is null ? null : new(Invariant($"reads {strength:0.00} at rest where gravity gives 9.81, so {meaning}."), remedy);
    }

    private static Vector3D? Mean(ReadOnlySpan<ImuSample> samples, Func<Rotation, Vector3D, Vector3D> inWorld)
    {
        var sum = Vector3D.Zero;
        var count = 0;
        foreach (ref readonly var sample in samples)
        {
            if (sample.SpecificForce is { } force)
            {
                sum += inWorld(sample.ZUpFromSensor, force);
                count++;
            }
        }

        return count == 0 ? null : sum / count;
    }

    private sealed record Mistake(Func<Rotation, Vector3D, Vector3D> Undo, SensorFault Fault);
}
