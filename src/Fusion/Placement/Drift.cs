using VipLive.Body;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement;

/// <summary>Where a body really is at a time, less where the estimate has it.</summary>
internal readonly record struct PositionFix(double TimeSeconds, Vector3D Offset) : IStamped
{
    /// <summary>From a figure that has been fitted to a picture.</summary>
    public static PositionFix Of(double timeSeconds, FigureFit fit, CameraPose camera, Vector3D estimatedPelvis) =>
        new(timeSeconds, fit.PelvisInWorld(camera) - estimatedPelvis);
}

/// <summary>
/// How far an inertial path has drifted at any time, given some fixes. Live tracking, calibration and the last pass all
/// correct their paths by it.
/// </summary>
/// <remarks>
/// The drift d is a random walk, and each fix f measures it with noise. The most likely d minimises Σ (d - f)² + Σ λ
/// (d' - d)² / Δt, which is a tridiagonal system. With fixes T apart, λ = τ² / T averages them over about τ. Between
/// two fixes the walk's mean is a straight line, and beyond the last it stays.
/// </remarks>
internal sealed class Drift
{
    private readonly PositionFix[] smoothed;

    /// <param name="fixes">At least one, in order of time.</param>
    /// <param name="smoothingSeconds">τ. With 0, the fixes are exact.</param>
    public Drift(IEnumerable<PositionFix> fixes, double smoothingSeconds)
    {
        smoothed = [.. fixes];
        var gaps = smoothed
            .Skip(1)
            .Zip(smoothed, (later, earlier) => Math.Max(1e-3, later.TimeSeconds - earlier.TimeSeconds))
            .ToArray();
        var usualGapSeconds = gaps.Order().ElementAtOrDefault(gaps.Length / 2);
        var stiffnesses = Array.ConvertAll(gaps, gap => smoothingSeconds * smoothingSeconds / (usualGapSeconds * gap));

        // Forwards, each fix takes in what those before it say; backwards, what those after it do.
        var weights = new double[smoothed.Length];
        weights[0] = 1;
        for (var index = 1; index < smoothed.Length; index++)
        {
            var carried = weights[index - 1] * stiffnesses[index - 1] / (weights[index - 1] + stiffnesses[index - 1]);
            weights[index] = 1 + carried;
            Blend(index, index - 1, carried / weights[index]);
        }

        for (var index = smoothed.Length - 2; index >= 0; index--)
            Blend(index, index + 1, stiffnesses[index] / (weights[index] + stiffnesses[index]));
    }

    public Vector3D At(double timeSeconds)
    {
        var count = Stamps.CountUpTo<PositionFix>(smoothed, timeSeconds);
        if (count == 0 || count == smoothed.Length)
            return smoothed[Math.Max(0, count - 1)].Offset;
        var before = smoothed[count - 1];
        var after = smoothed[count];
        return Vector3D.Lerp(
            before.Offset, after.Offset, (timeSeconds - before.TimeSeconds) / (after.TimeSeconds - before.TimeSeconds));
    }

    private void Blend(int index, int other, double share) =>
        smoothed[index] =
            smoothed[index] with { Offset = Vector3D.Lerp(smoothed[index].Offset, smoothed[other].Offset, share) };
}
