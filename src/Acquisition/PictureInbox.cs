namespace VipLive.Acquisition;

internal enum PushOutcome
{
    Accepted,

    /// <summary>The session or its detector is not running yet.</summary>
    NotReady,

    /// <summary>Another sender has the camera.</summary>
    Taken,

    /// <summary>It is no JPEG, is too large, or has no stamp.</summary>
    Invalid,
}

/// <summary>Where a browser's pictures arrive for one camera, and get the session's time. Safe for any thread.</summary>
internal sealed class PictureInbox
{
    public const int LargestBytes = 4 << 20;

    /// <summary>A sender that is silent for this long has gone.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private (SessionClock Clock, Action<byte[], double> Receive)? receiver;
    private (string Id, DeviceClock Clock)? sender;
    private double heardSeconds;

    /// <param name="senderId">Tells one sender from another, whose clock is another.</param>
    /// <param name="senderSeconds">When the picture was taken, on any steady clock of the sender's.</param>
    public PushOutcome Push(string senderId, byte[] jpeg, double senderSeconds)
    {
        if (jpeg is not [0xFF, 0xD8, ..] || jpeg.Length > LargestBytes || !double.IsFinite(senderSeconds))
            return PushOutcome.Invalid;
        lock (gate)
        {
            if (receiver is not var (clock, receive))
                return PushOutcome.NotReady;
            var nowSeconds = clock.NowSeconds;
            if (sender?.Id != senderId)
            {
                if (sender is not null && nowSeconds - heardSeconds < Patience.TotalSeconds)
                    return PushOutcome.Taken;
                sender = (senderId, new());
            }

            // One that has been overtaken is of no use, but no fault of the sender's.
            heardSeconds = nowSeconds;
            if (sender.Value.Clock.Map(senderSeconds, nowSeconds) is { } seconds)
                receive(jpeg, seconds);
            return PushOutcome.Accepted;
        }
    }

    /// <param name="receive">Is given each JPEG and its time, one at a time. It must not block.</param>
    public void Open(SessionClock clock, Action<byte[], double> receive)
    {
        lock (gate)
            receiver = (clock, receive);
    }

    public void Close()
    {
        lock (gate)
            receiver = null;
    }
}
