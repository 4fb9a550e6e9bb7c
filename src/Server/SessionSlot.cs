using Grpc.Core;
using VipLive.Realtime;

namespace VipLive.Server;

/// <summary>A server outlives its sessions, and at times has none. This holds the one that it serves now.</summary>
internal sealed class SessionSlot
{
    private volatile ServedSession? current;

    public ServedSession? Current => current;

    public ServedSession Require() => Current
        ?? throw Requests.Refusal(StatusCode.Unavailable, "No session is running. Set one up in the studio.");

    /// <summary>Serves a session until the result is disposed, which ends its streams.</summary>
    public IDisposable Fill(LivePipeline pipeline, StudioParts? studio = null)
    {
        var ending = new CancellationTokenSource();
        return new Tenancy(this, current = new(pipeline, studio, ending.Token), ending);
    }

    private sealed class Tenancy(SessionSlot slot, ServedSession session, CancellationTokenSource ending) : IDisposable
    {
        public void Dispose()
        {
            if (!ReferenceEquals(Interlocked.CompareExchange(ref slot.current, null, session), session))
                return;
            ending.Cancel();
            ending.Dispose();
        }
    }
}
