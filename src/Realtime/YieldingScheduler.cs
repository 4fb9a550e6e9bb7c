using System.Collections.Concurrent;

namespace VipLive.Realtime;

/// <summary>
/// Runs tasks in turn on one thread that gives way to the tick. Disposing it waits for those that are queued.
/// </summary>
internal sealed class YieldingScheduler : TaskScheduler, IDisposable
{
    private readonly BlockingCollection<Task> queue = [];
    private readonly Thread thread;

    public YieldingScheduler(string name) => thread = YieldingThread.Start(name, Run);

    public override int MaximumConcurrencyLevel => 1;

    public void Dispose()
    {
        queue.CompleteAdding();
        thread.Join();
    }

    protected override void QueueTask(Task task) => queue.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => queue.ToArray();

    private void Run()
    {
        foreach (var task in queue.GetConsumingEnumerable())
            TryExecuteTask(task);
    }
}
