namespace VipLive.Vision;

internal static class OwnThread
{
    /// <summary>Runs work that blocks, or changes its thread's priority, off the thread pool.</summary>
    public static Task Run(Action work)
    {
        // Otherwise whoever awaits it would go on running on that thread.
        const TaskCreationOptions Options =
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        return Task.Factory.StartNew(work, default, Options, TaskScheduler.Default);
    }
}
