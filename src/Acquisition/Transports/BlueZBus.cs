using System.Net.Sockets;
using Linux.Bluetooth;
using Tmds.DBus;

namespace VipLive.Acquisition;

/// <summary>One connection to BlueZ, whose calls have a time limit and fail in the user's words.</summary>
internal sealed class BlueZBus(string address, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Connection connection = new(address);

    public TimeProvider Time => time;

    /// <param name="address">Null for the system bus.</param>
    public static async Task<BlueZBus> OpenAsync(string? address, TimeProvider time, CancellationToken cancellation)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new DeviceException(
                "Bluetooth needs Linux, or Windows 10 version 2004 or later. "
                    + "Use a cable, or push the samples with the grpc driver.");
        }

        var bus = new BlueZBus(address ?? Address.System, time);
        try
        {
            await bus.CallAsync(bus.connection.ConnectAsync, cancellation);
            return bus;
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    public T Proxy<T>(ObjectPath path) => connection.CreateProxy<T>("org.bluez", path);

    /// <summary>The objects that have an interface, with their properties.</summary>
    public async Task<List<BlueZObject>> ListAsync(string interfaceName, CancellationToken cancellation)
    {
        var objects = await CallAsync(() => Proxy<IObjectManager>("/").GetManagedObjectsAsync(), cancellation);
        return
        [
            .. objects.Where(entry => entry.Value.ContainsKey(interfaceName))
                .Select(entry => new BlueZObject(entry.Key.ToString(), entry.Value[interfaceName])),
        ];
    }

    /// <summary>Those that are switched on, of which there must be one.</summary>
    public async Task<List<BlueZObject>> FindAdaptersAsync(CancellationToken cancellation)
    {
        var adapters = await ListAsync("org.bluez.Adapter1", cancellation);
        if (adapters.Count == 0)
            throw new DeviceException("This computer has no Bluetooth adapter. Plug one in.");
        return adapters.FindAll(adapter => adapter["Powered"] is true) is [_, ..] powered
            ? powered
            : throw new DeviceException(
                "Bluetooth is switched off. Run 'rfkill unblock bluetooth' and 'bluetoothctl power on'.");
    }

    public async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        T result = default!;
        await RunAsync(async () => result = await call(), cancellation);
        return result;
    }

    public async Task RunAsync(Func<Task> call, CancellationToken cancellation)
    {
        try
        {
            // Replies come on the connection's own thread, which must not run the caller.
            await call().WaitAsync(Patience, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        catch (Exception exception) when (exception
            is DBusException or ConnectException or DisconnectedException or SocketException or IOException or TimeoutException
            or FormatException or ObjectDisposedException)
        {
            throw new DeviceException(Explain(exception), exception);
        }
    }

    public void Dispose() => connection.Dispose();

    private static string Explain(Exception exception) => exception switch
    {
        DBusException { ErrorName: "org.freedesktop.DBus.Error.AccessDenied" or "org.bluez.Error.NotAuthorized" } =>
            "No permission to use Bluetooth. Run 'sudo usermod -aG bluetooth $USER', then log in again.",
        DBusException { ErrorName: "org.freedesktop.DBus.Error.ServiceUnknown" or "org.freedesktop.DBus.Error.NameHasNoOwner" } =>
            "BlueZ is not running. Install the bluez package, and run 'sudo systemctl start bluetooth'.",
        DBusException error =>
            $"Bluetooth failed ({error.ErrorMessage.ReplaceLineEndings(" ").Trim()}). Switch the sensor on, and bring it near.",
        TimeoutException => "Bluetooth does not answer. Switch the sensor on, and bring it near.",
        _ => "The system's D-Bus cannot be reached, and Bluetooth needs it. Start dbus and bluetooth; in a container, mount /run/dbus.",
    };
}

internal sealed record BlueZObject(string Path, IDictionary<string, object> Properties)
{
    /// <summary>Null if the property is absent.</summary>
    public object? this[string name] => Properties.TryGetValue(name, out var value) ? value : null;

    public bool IsBelow(string parentPath) => Path.StartsWith($"{parentPath}/", StringComparison.Ordinal);
}
