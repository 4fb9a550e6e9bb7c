using System.Threading.RateLimiting;
using Grpc.Core;

namespace VipLive.Server;

/// <summary>Bounds the open streams, and with them the memory and time that clients can take.</summary>
internal sealed class StreamLimit(ServerSettings settings) : IDisposable
{
    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = settings.MaximumStreams });

    /// <summary>Holds a place until disposed, or refuses the call.</summary>
    public IDisposable Enter() => limiter.AttemptAcquire() is { IsAcquired: true } lease
        ? lease
        : throw new RpcException(new(StatusCode.ResourceExhausted, $"All {settings.MaximumStreams} streams are in use. Close one first."));

    public void Dispose() => limiter.Dispose();
}
