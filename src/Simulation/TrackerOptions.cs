namespace VipLive.Simulation;

/// <summary>How a subject's headset and controllers behave.</summary>
internal sealed record TrackerOptions
{
    public double RateHz { get; init; } = 90;

    /// <summary>How much later than the motion their poses are stamped.</summary>
    public double DelaySeconds { get; init; } = 0.02;

    /// <summary>1 has them sit and shift as they do on people, and 0 exactly where their makers say.</summary>
    public double ErrorScale { get; init; } = 1;
}
