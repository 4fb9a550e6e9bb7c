using HidSharp;

namespace VipLive.Acquisition;

/// <summary>USB HID on Linux, Windows and macOS. HidSharp starts threads of its own at the first call.</summary>
internal sealed class HidSharpHost : IHidHost
{
    private const int LookMilliseconds = 200;

    public IReadOnlyList<HidPort> List() =>
    [
        .. DeviceList.Local.GetHidDevices()
            .Select(device => new HidPort(device.DevicePath, device.VendorID, device.ProductID)),
    ];

    public Task ReadAsync(HidPort port, Action<ReadOnlySpan<byte>> receive, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Read(port, receive, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

    private static void Read(HidPort port, Action<ReadOnlySpan<byte>> receive, CancellationToken cancellation)
    {
        try
        {
            var device = DeviceList.Local.GetHidDevices().FirstOrDefault(device => device.DevicePath == port.Path)
                ?? throw new IOException("It went away.");
            var report = new byte[device.GetMaxInputReportLength()];
            using var stream = device.Open();
            stream.ReadTimeout = LookMilliseconds;
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();

                // On every system the first byte is the report's id, even if the device sends none.
                if (TryRead(stream, report) is > 1 and var count)
                    receive(report.AsSpan(1..count));
            }
        }
        catch (UnauthorizedAccessException exception)
        {
            throw new DeviceException(ExplainDenial(port), exception);
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException or NotSupportedException)
        {
            throw new DeviceException(
                $"The dongle cannot be read ({exception.Message.TrimEnd('.')}). Plug it in again.", exception);
        }
    }

    private static int TryRead(HidStream stream, byte[] report)
    {
        try
        {
            return stream.Read(report);
        }
        catch (TimeoutException)
        {
            return 0;
        }
    }

    private static string ExplainDenial(HidPort port) => OperatingSystem.IsLinux()
        ? "No permission to read the dongle. Put this line in /etc/udev/rules.d/70-viplive.rules, and plug it in "
            + "again: KERNEL==\"hidraw*\", "
            + FormattableString.Invariant(
                $"ATTRS{{idVendor}}==\"{port.VendorId:x4}\", ATTRS{{idProduct}}==\"{port.ProductId:x4}\", ")
            + "TAG+=\"uaccess\""
        : "Another program is using the dongle. Close the SlimeVR server.";
}
