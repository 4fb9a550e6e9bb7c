namespace VipLive.Fusion.Options;

/// <summary>The schedule of a refinement, and when it warns of a poor fit.</summary>
internal sealed record RefiningOptions
{
    /// <summary>The longest of calibration's stretches.</summary>
    public double StretchSeconds { get; init; } = 6;

    public int RoundsBeforeCameras { get; init; } = 1;

    public int Rounds { get; init; } = 5;

    /// <summary>Headings settle more slowly without a camera, and each round costs less.</summary>
    public int RoundsWithoutCameras { get; init; } = 8;

    /// <summary>Calibration ends early once no constant moves by this share of its largest step.</summary>
    public double SettledShare { get; init; } = 0.02;

    /// <summary>The last pass solves parts of at most this length side by side, however many cores there are.</summary>
    public double PartSeconds { get; init; } = 30;

    /// <summary>
    /// How far each part is solved beyond its ends. Neighbours are blended over the middle half of that.
    /// </summary>
    public double OverlapSeconds { get; init; } = 3;

    /// <summary>The damped steps of each of its solves. A plain one follows, which folds the finished frames.</summary>
    public int FinalIterations { get; init; } = 1;

    /// <summary>A path that no camera holds settles more slowly.</summary>
    public int FinalIterationsWithoutCameras { get; init; } = 2;

    /// <summary>How far the last pass moves on with each solve.</summary>
    public double StrideSeconds { get; init; } = 4.5;

    /// <summary>How much it has solved beyond a frame before that is folded.</summary>
    public double LookAheadSeconds { get; init; } = 2;

    /// <summary>
    /// Folded frames stay this long and follow what the next solve does to those after them, or the path would jump
    /// between the two.
    /// </summary>
    public double FollowingSeconds { get; init; } = 1.5;

    /// <summary>Of the focal length: 10 cm on someone 4 m away.</summary>
    public double PoorReprojectionShare { get; init; } = 0.025;
}
