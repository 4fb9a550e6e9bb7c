using System.Runtime.InteropServices;

namespace VipLive.Realtime;

/// <summary>Windows wakes sleeping threads only every 15.6 ms, a whole frame, unless asked for better.</summary>
internal sealed class FineSystemTimer : IDisposable
{
    private const uint PeriodMilliseconds = 1;

    private readonly bool isRaised = OperatingSystem.IsWindows() && BeginPeriod(PeriodMilliseconds) == 0;

    public void Dispose()
    {
        if (isRaised)
            _ = EndPeriod(PeriodMilliseconds);
    }

    [DllImport("winmm.dll", EntryPoint = "timeBeginPeriod")]
    private static extern uint BeginPeriod(uint milliseconds);

    [DllImport("winmm.dll", EntryPoint = "timeEndPeriod")]
    private static extern uint EndPeriod(uint milliseconds);
}
