namespace VipLive.Acquisition;

/// <param name="Path">The system's name for it, which is no use to a user.</param>
internal sealed record HidPort(string Path, int VendorId, int ProductId);

/// <summary>All that drivers need of USB HID. Every failure is a <see cref="DeviceException"/>.</summary>
internal interface IHidHost
{
    IReadOnlyList<HidPort> List();

    /// <summary>Passes on each input report, without its id, until cancelled or the device is lost.</summary>
    Task ReadAsync(HidPort port, Action<ReadOnlySpan<byte>> receive, CancellationToken cancellation);
}
