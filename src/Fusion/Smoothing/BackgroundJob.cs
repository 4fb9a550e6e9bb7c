namespace VipLive.Fusion.Smoothing;

/// <summary>One job at a time, which the tick starts and later collects without waiting.</summary>
/// <param name="scheduler">Null to run each job at once.</param>
/// <param name="inlineSeconds">
/// How long a job that ran at once is taken to last, so that a replay learns no sooner than a live session would.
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
        if (scheduler is null)
            task.RunSynchronously(TaskScheduler.Default);
        else
            task.Start(scheduler);
    }

    /// <summary>Gives up the job once it has finished or failed.</summary>
    public Task<T>? Collect(double nowSeconds)
    {
        if (task is not { IsCompleted: true } finished || nowSeconds < dueSeconds)
            return null;
        task = null;
        return finished;
    }

    /// <summary>Lets a job that is under way finish, so that no work outlives the tracker.</summary>
    public void Dispose() => ((IAsyncResult?)task)?.AsyncWaitHandle.WaitOne();
}
