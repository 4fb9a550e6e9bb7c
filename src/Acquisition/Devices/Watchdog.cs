namespace VipLive.Acquisition;

/// <summary>Tells when a connection has brought no sample for two seconds, whether it is silent or sends garbage.</summary>
internal sealed class Watchdog(ImuFeed feed)
{
    /// <summary>How long to wait for data between looks.</summary>
    public const double LookSeconds = 0.5;

    private const double SilenceSeconds = 2;

    private double lookedSeconds = feed.Clock.NowSeconds;
    private double latestSeconds = feed.LatestSeconds;
    private double silentSeconds;

    public bool HasExpired()
    {
        // A longer step means that the service itself was paused, and a backlog is waiting.
        var nowSeconds = feed.Clock.NowSeconds;
        silentSeconds = feed.LatestSeconds > latestSeconds ? 0 : silentSeconds + Math.Min(nowSeconds - lookedSeconds, LookSeconds);
        lookedSeconds = nowSeconds;
        latestSeconds = feed.LatestSeconds;
        return silentSeconds >= SilenceSeconds;
    }
}
