using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>
/// Finds out what is on a serial port. Nothing is written, since the port may belong to something else.
/// </summary>
internal static class PortListener
{
    private const double ListenSeconds = 0.4;

    // A board may restart when its port is opened, and then be silent for the first few rates.
    private const int Rounds = 2;

    public static IReadOnlyList<int> BaudRates { get; } =
    [
        .. WitMotionDriver.BaudRates.Union(XsensDriver.BaudRates).Union(XImu3Driver.BaudRates)
            .Union(TextDriver.BaudRates),
    ];

    /// <exception cref="DeviceException">No sensor is heard.</exception>
    public static async Task<(DeviceDriver Driver, int BaudRate, byte[] Heard)> ListenAsync(
        IByteLink link, Func<int, bool> trySetBaudRate, SessionClock clock, CancellationToken cancellation)
    {
        foreach (var baudRate in Enumerable.Repeat(BaudRates, Rounds).SelectMany(round => round).Where(trySetBaudRate))
        {
            var heard = new List<byte>();
            for (var endSeconds = clock.NowSeconds + ListenSeconds; clock.NowSeconds < endSeconds;)
                heard.AddRange((await link.ReadAsync(endSeconds - clock.NowSeconds, cancellation)).Span);
            if (SerialDevice.Recognize([.. heard]) is { } driver)
                return (driver, baudRate, [.. heard]);
        }

        throw new DeviceException("No sensor that VipLive knows is sending on this port.");
    }
}
