using System.Runtime.InteropServices;

namespace VipLive.Realtime;

/// <summary>Windows wakes sleeping threads only every 15.6 ms, a whole frame, unless asked for better.</summary>
internal sealed class FineSystemTimer : IDisposable
{
    private const uint PeriodMilliseconds = 1;

    private readonly bool isRaised = OperatingSystem.IsWindows() && Raise();

    public void Dispose()
    {
        if (isRaised)
            _ = EndPeriod(PeriodMilliseconds);
    }

    private static bool Raise()
    {
        // Windows 11 slows a process whose window is hidden, as it is behind a game, and ignores its request.
        // These are PROCESS_POWER_THROTTLING_STATE's version, those two kinds of throttling, and that both are off.
        const int ThisProcess = -1, PowerThrottling = 4, ExecutionSpeed = 1, IgnoreTimerResolution = 4;
        int[] state = [1, ExecutionSpeed | IgnoreTimerResolution, 0];
        _ = SetProcessInformation(ThisProcess, PowerThrottling, state, state.Length * sizeof(int));
        return BeginPeriod(PeriodMilliseconds) == 0;
    }

    [DllImport("kernel32.dll")]
    private static extern int SetProcessInformation(nint process, int kind, int[] information, int byteCount);

    [DllImport("winmm.dll", EntryPoint = "timeBeginPeriod")]
    private static extern uint BeginPeriod(uint milliseconds);

    [DllImport("winmm.dll", EntryPoint = "timeEndPeriod")]
    private static extern uint EndPeriod(uint milliseconds);
}
