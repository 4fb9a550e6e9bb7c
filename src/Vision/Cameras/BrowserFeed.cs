using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>The pictures that a browser pushes, until it falls silent.</summary>
internal sealed class BrowserFeed : IPictureFeed
{
    public PictureInbox Inbox { get; } = new();

    public async Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation)
    {
        using var stall = new CancellationTokenSource(PictureInbox.Patience, clock.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stall.Token);
        Inbox.Open(clock, (jpeg, seconds) =>
        {
            stall.CancelAfter(PictureInbox.Patience);
            deliver(new(seconds, jpeg, null));
        });
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Inbox.Close();
        cancellation.ThrowIfCancellationRequested();
        throw new InputException(
            default, "No browser sends pictures.", "Open the studio's camera page, and keep it in front.");
    }
}
