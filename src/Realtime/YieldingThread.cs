using System.Runtime.InteropServices;

namespace VipLive.Realtime;

/// <summary>Starts threads that give way to the tick.</summary>
/// <remarks>
/// Linux lets a thread that has just been started or woken take the core of the one that did so, for a whole scheduler
/// period of 4 ms. A batch thread never does. .NET's thread priorities lower nothing there, and must not be set: a
/// thread that has one soon loses the batch policy again.
/// </remarks>
internal static class YieldingThread
{
    private const int BatchPolicy = 3;

    // Low enough for the tick and its clients to come first, and high enough to keep a share of a busy machine.
    private const int Niceness = 5;

    public static Thread Start(string name, Action work)
    {
        void Run()
        {
            // Both act on the calling thread alone. Where a sandbox refuses them, ticks are only less even.
            if (OperatingSystem.IsLinux())
                _ = (SetScheduler(0, BatchPolicy, priority: 0), AddNiceness(Niceness));
            else
                Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
            work();
        }

        var thread = new Thread(Run) { Name = name, IsBackground = true };
        thread.Start();
        return thread;
    }

    [DllImport("libc", EntryPoint = "sched_setscheduler")]
    private static extern int SetScheduler(int thread, int policy, in int priority);

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int AddNiceness(int increment);
}
