using System.Collections.Concurrent;
using System.Globalization;
using VipLive.Acquisition;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.Advertisement;
using Windows.Devices.Radios;

namespace VipLive.Windows;

/// <summary>Bluetooth LE on Windows. Sensors need no pairing, and all who watch share one scan.</summary>
internal sealed class WinRTCentral(TimeProvider time) : IGattCentral
{
    private const int SearchLooks = 20;
    private const string SwitchedOff = "Bluetooth is switched off. Switch it on in Windows' settings.";

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.25);

    private readonly WinRTCalls calls = new(time);

    public async Task ScanAsync(Action<(string Address, string Name)> report, CancellationToken cancellation)
    {
        using var scan = await StartScanAsync(cancellation);
        while (true)
        {
            await scan.WaitAsync(calls, cancellation);
            foreach (var (address, (_, name)) in scan.Heard.Where(device => device.Value.Name.Length > 0))
                report((string.Join(':', $"{address:X12}".Chunk(2).Select(pair => new string(pair))), name));
        }
    }

    public async Task<IGattLink> ConnectAsync(string address, CancellationToken cancellation)
    {
        var number = ulong.Parse(address.Replace(":", ""), NumberStyles.HexNumber, CultureInfo.InvariantCulture);

        // Windows opens only a device that it has heard lately. One that it is connected to is silent, but known.
        var kind = await ListenForAsync(number, cancellation);
        WinRTLink? link = null;
        try
        {
            await calls.RunAsync(
                async token =>
                {
                    var opening = kind is { } heard
                        ? BluetoothLEDevice.FromBluetoothAddressAsync(number, heard)
                        : BluetoothLEDevice.FromBluetoothAddressAsync(number);
                    link = new(calls, await opening.AsTask(token) ?? throw new DeviceException(
                        $"{address} is not in range. Switch it on, and disconnect it from any phone."));
                    await link.ConnectAsync(token);
                },
                cancellation);
            return link!;
        }
        catch
        {
            await (link?.DisposeAsync() ?? ValueTask.CompletedTask);
            throw;
        }
    }

    /// <summary>Whether its address is public or random. Null if it is not heard.</summary>
    private async Task<BluetoothAddressType?> ListenForAsync(ulong address, CancellationToken cancellation)
    {
        using var scan = await StartScanAsync(cancellation);
        for (var look = 0; look < SearchLooks; look++)
        {
            await scan.WaitAsync(calls, cancellation);
            if (scan.Heard.TryGetValue(address, out var device))
                return device.Kind;
        }

        return null;
    }

    private async Task<Scan> StartScanAsync(CancellationToken cancellation)
    {
        Scan? scan = null;
        await calls.RunAsync(
            async token =>
            {
                var adapter = await BluetoothAdapter.GetDefaultAsync().AsTask(token);
                if (adapter is not { IsLowEnergySupported: true })
                    throw new DeviceException("This computer has no Bluetooth LE adapter. Plug one in.");
                if (await adapter.GetRadioAsync().AsTask(token) is { State: RadioState.Off or RadioState.Disabled })
                    throw new DeviceException(SwitchedOff);
                scan = new();
            },
            cancellation);
        return scan!;
    }

    private sealed class Scan : IDisposable
    {
        // Most sensors tell their names only when asked, which an active scan does.
        private readonly BluetoothLEAdvertisementWatcher watcher =
            new() { ScanningMode = BluetoothLEScanningMode.Active };
        private volatile bool hasStopped;

        public Scan()
        {
            watcher.Received += Hear;
            watcher.Stopped += (_, _) => hasStopped = true;
            watcher.Start();
        }

        public ConcurrentDictionary<ulong, (BluetoothAddressType Kind, string Name)> Heard { get; } = [];

        public async Task WaitAsync(WinRTCalls calls, CancellationToken cancellation)
        {
            await Task.Delay(LookInterval, calls.Time, cancellation);
            if (hasStopped)
                throw new DeviceException(SwitchedOff);
        }

        public void Dispose() => WinRTCalls.Release(() =>
        {
            watcher.Received -= Hear;
            watcher.Stop();
        });

        private void Hear(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs heard)
        {
            var name = heard.Advertisement.LocalName ?? "";
            if (name.Length > 0 || !Heard.ContainsKey(heard.BluetoothAddress))
                Heard[heard.BluetoothAddress] = (heard.BluetoothAddressType, name);
        }
    }
}
