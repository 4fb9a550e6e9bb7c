using VipLive.Fusion.Model;

namespace VipLive.Fusion.Options;

/// <summary>How the sensors' noise is learned, and how hard each stretch is solved.</summary>
internal sealed record CalibrationOptions
{
    /// <summary>
    /// The usual level of noise counts as this many measurements, and so stands where the data say little.
    /// </summary>
    public double UsualNoiseCount { get; init; } = 4;

    /// <summary>
    /// It counts this many more for each deviation by which a tally's expected sum is itself in doubt.
    /// </summary>
    public double NoiseDoubtCount { get; init; } = 3;

    /// <summary>
    /// A tally finds the size of an error, but not that it comes again with the same motion. Such errors count as this
    /// much larger.
    /// </summary>
    public double RepeatingWidening { get; init; } = 1.6;

    /// <summary>However well a sensor has fitted so far, the next motion may find it out.</summary>
    public double LeastNoiseScale { get; init; } = 0.4;

    /// <summary>However badly it has, it still says something.</summary>
    public double LargestNoiseScale { get; init; } = 4;

    /// <summary>
    /// A level that changes by a factor of e counts as constants that move this share of their largest steps.
    /// </summary>
    public double NoiseChangeShare { get; init; } = 0.2;

    /// <summary>The most steps of a stretch's first solve, from the IMUs alone.</summary>
    public int StartIterations { get; init; } = 6;

    /// <summary>A stretch's solve stops once a step gains less than this.</summary>
    public double CostPerFrame { get; init; } = 0.02;

    /// <summary>A strap has slipped if a new mounting from some stretch on saves this much of the energy.</summary>
    public double SlipCost { get; init; } = 15;

    /// <summary>It must also differ this much from the old one.</summary>
    public double SlipRadians { get; init; } = 12 * Angles.Degree;

    /// <summary>The stretches on each side that are compared.</summary>
    public int SlipStretches { get; init; } = 4;

    /// <summary>The prior of the new mounting.</summary>
    public double SlippedRadians { get; init; } = 30 * Angles.Degree;
}
