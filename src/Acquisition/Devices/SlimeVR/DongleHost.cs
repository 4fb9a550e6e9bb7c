namespace VipLive.Acquisition;

/// <summary>Reads every SlimeVR dongle, and every tracker on a cable, that is or comes to be plugged in.</summary>
internal static class DongleHost
{
    public const string NoDongle = "No SlimeVR dongle is plugged in. Plug it in.";

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AdvanceInterval = TimeSpan.FromMilliseconds(10);

    /// <param name="report">Told every second why no dongle, or not every one, can be read. Null if all are.</param>
    public static async Task RunAsync(
        IHidHost hid,
        DongleTrackers trackers,
        Action<string?> report,
        TimeProvider time,
        CancellationToken cancellation)
    {
        // Listing devices can block, and a source must not hold up the start.
        await Task.Yield();
        await using var timer = time.CreateTimer(_ => trackers.Advance(), null, AdvanceInterval, AdvanceInterval);
        var readings = new Dictionary<HidPort, Task<string>>();
        while (!cancellation.IsCancellationRequested)
        {
            string? trouble = null;
            foreach (var (port, ended) in readings.Where(entry => entry.Value.IsCompleted).ToList())
            {
                readings.Remove(port);
                trouble = await ended;
            }

            foreach (var port in hid.List().Where(IsSlimeVR).Except(readings.Keys).ToList())
                readings[port] = ReadAsync(hid, port, trackers, cancellation);
            report(readings.Count == 0 ? NoDongle : trouble);
            await Task.Delay(LookInterval, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(readings.Values);
        cancellation.ThrowIfCancellationRequested();
    }

    private static bool IsSlimeVR(HidPort port) => (port.VendorId, port.ProductId)
        is (0x1209, 0x7690 or 0x7692) or (0x4E76, >= 0xD2D0 and <= 0xD2DF);

    /// <returns>Why it ended.</returns>
    private static async Task<string> ReadAsync(
        IHidHost hid, HidPort port, DongleTrackers trackers, CancellationToken cancellation)
    {
        try
        {
            await hid.ReadAsync(port, report => trackers.Receive(port.Path, report), cancellation);
            return NoDongle;
        }
        catch (DeviceException trouble)
        {
            DeviceLog.Shared.Unreachable(trouble);
            trackers.Unplug(port.Path, trouble.Message);
            return trouble.Message;
        }
    }
}
