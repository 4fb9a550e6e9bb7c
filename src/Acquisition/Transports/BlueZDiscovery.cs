using System.Threading.Channels;
using Linux.Bluetooth;

namespace VipLive.Acquisition;

/// <summary>
/// The one discovery that all who look for a device share. While an adapter is starting to scan, BlueZ remembers only
/// the last caller of StartDiscovery, and never answers the others. Safe for any thread.
/// </summary>
/// <param name="openBus">Makes the bus connection that the discovery lives and dies with.</param>
internal sealed class BlueZDiscovery(Func<CancellationToken, Task<BlueZBus>> openBus)
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(1);

    // A lock that can be held across a wait: it is taken by filling the one place.
    private readonly Channel<bool> turn = Channel.CreateBounded<bool>(1);

    private BlueZBus? bus;
    private List<IAdapter1> adapters = [];
    private int userCount;

    /// <summary>Keeps every adapter scanning until the result is disposed.</summary>
    public async Task<IAsyncDisposable> JoinAsync(BlueZBus caller, CancellationToken cancellation)
    {
        await turn.Writer.WriteAsync(true, cancellation);
        try
        {
            // A discovery ends without a word when BlueZ restarts, or its adapter is switched off.
            var powered = await caller.FindAdaptersAsync(cancellation);
            if (bus is null || powered.Exists(adapter => adapter["Discovering"] is not true))
                await StartAsync(powered, cancellation);
            userCount++;
            return new Share(this);
        }
        finally
        {
            turn.Reader.TryRead(out _);
        }
    }

    private async Task StartAsync(List<BlueZObject> powered, CancellationToken cancellation)
    {
        await StopAsync();
        bus = await openBus(cancellation);
        adapters = powered.ConvertAll(adapter => bus.Proxy<IAdapter1>(adapter.Path));
        try
        {
            var filter = new Dictionary<string, object> { ["Transport"] = "le" };
            foreach (var adapter in adapters)
            {
                await bus.RunAsync(() => adapter.SetDiscoveryFilterAsync(filter), cancellation);
                await bus.RunAsync(adapter.StartDiscoveryAsync, cancellation);
            }
        }
        catch
        {
            await StopAsync();
            throw;
        }
    }

    /// <summary>Closing the connection would stop it too, but at a time that could fall after the next start.</summary>
    private async Task StopAsync()
    {
        if (bus is null)
            return;
        using var patience = new CancellationTokenSource(StopPatience);
        foreach (var adapter in adapters)
        {
            await bus.RunAsync(adapter.StopDiscoveryAsync, patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        bus.Dispose();
        bus = null;
    }

    /// <summary>The last to leave stops it, since scanning takes air time from sensors that are streaming.</summary>
    private async Task LeaveAsync()
    {
        await turn.Writer.WriteAsync(true);
        if (--userCount == 0)
            await StopAsync();
        turn.Reader.TryRead(out _);
    }

    private sealed class Share(BlueZDiscovery discovery) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await discovery.LeaveAsync();
    }
}
