namespace VipLive.Acquisition;

/// <summary>The monotonic clock that all samples and poses are stamped on. It stands at its start until it is started.</summary>
/// <param name="startSeconds">For playback, the time of the first sample, so that files keep their own stamps.</param>
internal sealed class SessionClock(TimeProvider time, double startSeconds = 0)
{
    private volatile Origin? origin;

    public TimeProvider Time => time;
    public double StartSeconds => startSeconds;
    public double NowSeconds => origin is { } started ? startSeconds + time.GetElapsedTime(started.Timestamp).TotalSeconds : startSeconds;

    public void Start() => origin ??= new(time.GetTimestamp(), time.GetUtcNow());

    /// <summary>The wall-clock time of an instant. Setting the computer's clock after the start does not change it.</summary>
    public DateTimeOffset ToUtc(double seconds) => (origin?.Utc ?? time.GetUtcNow()).AddSeconds(seconds - startSeconds);

    /// <summary>Blocks until the given time, more precisely than a timer can. Returns false if cancelled.</summary>
    public bool WaitUntil(double seconds, CancellationToken cancellation)
    {
        const double LongestSleepMilliseconds = 100;
        while (!cancellation.IsCancellationRequested)
        {
            var remainingMilliseconds = (seconds - NowSeconds) * 1000;
            if (remainingMilliseconds <= 0)
                return true;

            // Sleeps come in whole milliseconds, so the last fraction of one is spun.
            if (remainingMilliseconds >= 1)
                Thread.Sleep((int)Math.Min(remainingMilliseconds, LongestSleepMilliseconds));
            else
                Thread.SpinWait(50);
        }

        return false;
    }

    private sealed record Origin(long Timestamp, DateTimeOffset Utc);
}
