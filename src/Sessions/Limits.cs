namespace VipLive.Sessions;

/// <summary>The most that VipLive accepts. Input past a limit is refused as soon as it is seen. docs/files.md lists them.</summary>
internal static class Limits
{
    public const int Subjects = 4;
    public const int ImusPerSubject = Body.Segments.Count;
    public const int Cameras = 8;
    public const int Trackers = 16;

    /// <summary>How far a tracker may be from its origin. Millimetres pass, so that a check can name them.</summary>
    public const double TrackerMeters = 1e5;

    public const int Outputs = 16;
    public const int DetectionsPerFrame = 32;
    public const int IdCharacters = 64;
    public const int PictureSidePixels = 16_384;

    public const double LowestRateHz = 10;
    public const double HighestRateHz = 240;
    public const double LowestSourceRateHz = 2;
    public const double HighestSourceRateHz = 2000;

    public const int LineCharacters = 256 * 1024;
    public const int SettingsFileCharacters = 256 * 1024;
    public const int RowsPerFile = 4_000_000;

    /// <summary>The longest silence within one file.</summary>
    public const double GapSeconds = 600;

    /// <summary>The largest offset between a camera's clock and the IMUs' that refinement finds by itself.</summary>
    public const double ClockOffsetSeconds = 30;

    public const double TakeSeconds = 4 * 3600;

    /// <summary>A file may have this many unusable rows, or <see cref="SkippedShare"/> of its rows if that is more.</summary>
    public const int SkippedRows = 10;

    public const double SkippedShare = 0.05;
}
