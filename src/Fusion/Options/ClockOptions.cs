namespace VipLive.Fusion.Options;

/// <summary>When a camera's clock counts as another than the IMUs'.</summary>
internal sealed record ClockOptions
{
    /// <summary>
    /// Offsets that gain this share of the best one's gain cannot be told from it by the motion, as a stride earlier or
    /// later.
    /// </summary>
    public double TiedShare { get; init; } = 0.85;

    /// <summary>Strangers' motion, or stillness, gains less than this for each picture.</summary>
    public double LeastGain { get; init; } = 0.2;

    public int FewestPictures { get; init; } = 10;

    /// <summary>
    /// Hands are seen to close a few pictures before they meet, so the motion places a clap within this much.
    /// </summary>
    public double ClapSeconds { get; init; } = 0.2;

    /// <summary>What both wrists feel in a clap, beyond gravity.</summary>
    public double ClapMetersPerSecondSquared { get; init; } = 25;
}
