using VipLive.Fusion.Options;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>Whether a step in where a static camera sees someone is a bump, live and with hindsight.</summary>
/// <remarks>
/// If the camera kept still, the step s is an error of deviation σ, and costs |s|² / 2σ². If it was bumped, a turn
/// explains all of the step, at the fixed cost of supposing a bump. The cheaper explanation is taken.
/// </remarks>
internal sealed class BumpRule(CameraMotionOptions options)
{
    /// <summary>How much less a bump costs than a still camera. It is positive for a bump.</summary>
    /// <param name="stepMeters">Across the line of sight.</param>
    /// <param name="distanceMeters">From the camera.</param>
    /// <param name="driftMeters">The deviation of how far the inertial path may have strayed meanwhile.</param>
    public double Gain(double stepMeters, double distanceMeters, double driftMeters)
    {
        var deviationMeters = Math.Max(driftMeters, Math.Max(options.StepMeters, options.StepRadians * distanceMeters));
        return Math.Pow(stepMeters / deviationMeters, 2) / 2 - options.BumpCost;
    }
}
