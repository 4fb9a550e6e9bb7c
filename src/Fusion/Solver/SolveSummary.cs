namespace VipLive.Fusion.Solver;

internal enum StopReason
{
    /// <summary>The last step gained less than the tolerance, or no step lowers the cost.</summary>
    Converged,
    IterationLimit,

    /// <summary>
    /// The normal equations could not be factored however they were damped, or the cost was not finite.
    /// </summary>
    Failed,
}

/// <param name="Iterations">The steps that were taken.</param>
internal readonly record struct SolveSummary(double Cost, int Iterations, StopReason Stop)
{
    public bool HasFailed => Stop == StopReason.Failed;
}
