using Microsoft.Extensions.Hosting;

namespace VipLive.Server;

/// <summary>The default lifetime would take over Ctrl-C, and stop a server before the last poses are sent.</summary>
internal sealed class CallerOwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
