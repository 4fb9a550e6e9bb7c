using VipLive.Acquisition;
using VipLive.Windows;

namespace VipLive.Cli.Live;

internal static class SystemBluetooth
{
    /// <summary>It touches nothing until it is used. On a system that has neither kind, it then says so.</summary>
    public static IGattCentral Central(TimeProvider time) =>
        OperatingSystem.IsWindowsVersionAtLeast(10, 0, 19041) ? new WinRTCentral(time) : new BlueZCentral(time);
}
