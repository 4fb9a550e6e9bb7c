namespace VipLive.Fusion.Model;

/// <summary>The priors of a subject's skeleton.</summary>
internal sealed record BodyOptions
{
    /// <summary>The deviation of a length that the session gives.</summary>
    public double MeasuredLengthMeters { get; init; } = 0.003;

    /// <summary>The deviation of a length that follows from the height.</summary>
    public double GuessedLengthMeters { get; init; } = 0.015;

    /// <summary>See <see cref="Gaussian.RepeatsPerSecond"/>.</summary>
    [MayBeZero]
    public double LengthRepeatsPerSecond { get; init; } = 0.2;

    /// <summary>The same for the guessed lengths of someone with a headset.</summary>
    [MayBeZero]
    public double TrackedLengthRepeatsPerSecond { get; init; } = 0.005;
}
