namespace VipLive.Fusion.Smoothing;

/// <summary>One job at a time, which the tick starts and later collects.</summary>
/// <param name="scheduler">
/// Live, the tick never waits. Null for a replay, which waits for each job at a set time, so that its result does not
/// depend on the machine.
/// </param>
/// <param name="inlineSeconds">
/// How long a replay's job is taken to last, so that it learns no sooner than a live session would.
/// </param>
internal sealed class BackgroundJob<T>(TaskScheduler? scheduler, double inlineSeconds) : IDisposable
{
    private Task<T>? task;
    private double dueSeconds;

    public bool IsRunning => task is not null;

    public void Start(double nowSeconds, Func<T> work)
    {
        task = new(work);
        dueSeconds = nowSeconds + (scheduler is null ? inlineSeconds : 0);
        task.Start(scheduler ?? TaskScheduler.Default);
    }

    /// <summary>Gives up the job once it has finished or failed.</summary>
    public Task<T>? Collect(double nowSeconds)
    {
        if (task is not { } started || nowSeconds < dueSeconds)
            return null;
        if (scheduler is null)
            Wait();
        if (!started.IsCompleted)
            return null;
        task = null;
        return started;
    }

    /// <summary>Lets a job that is under way finish, so that no work outlives the tracker.</summary>
    public void Dispose() => Wait();

    private void Wait() =>
        ((Task?)task)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
}
