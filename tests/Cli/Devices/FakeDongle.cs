using VipLive.Acquisition;
using VipLive.Acquisition.Tests;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>A computer's USB HID devices, in memory: a keyboard, and SlimeVR's dongle while it is plugged in.</summary>
internal sealed class FakeDongle : IHidHost
{
    private static readonly HidPort Keyboard = new("keyboard", 0x046D, 0xC31C);
    private static readonly HidPort Dongle = new("dongle", 0x1209, 0x7690);

    private volatile Action<ReadOnlySpan<byte>>? receiver;
    private volatile TaskCompletionSource? plug = new();

    public bool IsRead => receiver is not null;

    /// <summary>Why it cannot be opened, if it cannot.</summary>
    public string? Refusal { get; set; }

    public IReadOnlyList<HidPort> List() => plug is null ? [Keyboard] : [Keyboard, Dongle];

    public async Task ReadAsync(HidPort port, Action<ReadOnlySpan<byte>> receive, CancellationToken cancellation)
    {
        Assert.Equal(Dongle, port);
        if (Refusal is { } refusal)
            throw new DeviceException(refusal);
        receiver = receive;
        await plug!.Task.WaitAsync(cancellation);
        throw new DeviceException("The dongle went away.");
    }

    public void PlugIn() => plug = new();

    public void Unplug()
    {
        var pulled = plug!;
        plug = null;
        receiver = null;
        pulled.SetResult();
    }

    public void Report(byte[] report) => receiver?.Invoke(report);
}

/// <summary>
/// A tracker that is paired with the dongle. Every tenth of a second it packs its rotation, to add its battery.
/// </summary>
internal sealed class FakePairedTracker(FakeDongle dongle, int slot) : FakeDevice
{
    private double batterySeconds;

    public string Address => $"A1B2C3D4E5{slot:X2}";
    public override string Toml => Lines("slimevr-dongle", Address);

    public override async Task ConnectAsync()
    {
        await Wait.UntilAsync(() => dongle.IsRead);
        Send(Wire.DonglePairing(slot, Address));
    }

    public override int Send(ImuSample sample)
    {
        var isPacked = sample.TimeSeconds - batterySeconds > 0.1;
        batterySeconds = isPacked ? sample.TimeSeconds : batterySeconds;
        Send(Wire.DongleMotion(isPacked ? 2 : 1, slot, sample, 0x80 + 75));
        return 1;
    }

    private void Send(byte[] record) =>
        dongle.Report(
            [.. record, .. Enumerable.Repeat(Wire.DonglePairing(slot, Address), 3).SelectMany(spare => spare)]);
}
