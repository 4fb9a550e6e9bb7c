using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace VipLive.Realtime;

/// <summary>
/// Runs tasks in turn on one thread that gives way to the tick. Disposing it waits for those that are queued.
/// </summary>
/// <remarks>
/// Linux lets a thread that has just been started or woken take the core of the one that did so, for a whole scheduler
/// period of 4 ms. A batch thread never does. .NET's thread priorities have no effect there.
/// </remarks>
internal sealed class YieldingScheduler : TaskScheduler, IDisposable
{
    private const int BatchPolicy = 3;

    // Low enough for the tick and its clients to come first, and high enough to keep a share of a busy machine.
    private const int Niceness = 5;

    private readonly BlockingCollection<Task> queue = [];
    private readonly Thread thread;

    public YieldingScheduler(string name)
    {
        thread = new(Run) { Name = name, IsBackground = true, Priority = ThreadPriority.BelowNormal };
        thread.Start();
    }

    public override int MaximumConcurrencyLevel => 1;

    public void Dispose()
    {
        queue.CompleteAdding();
        thread.Join();
    }

    protected override void QueueTask(Task task) => queue.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => queue.ToArray();

    [DllImport("libc", EntryPoint = "sched_setscheduler")]
    private static extern int SetScheduler(int thread, int policy, in int priority);

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int AddNiceness(int increment);

    private void Run()
    {
        // Both act on the calling thread alone. Where a sandbox refuses them, ticks are only less even.
        if (OperatingSystem.IsLinux())
            _ = (SetScheduler(0, BatchPolicy, priority: 0), AddNiceness(Niceness));
        foreach (var task in queue.GetConsumingEnumerable())
            TryExecuteTask(task);
    }
}
