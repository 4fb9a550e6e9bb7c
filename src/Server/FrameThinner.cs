using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Picks frames so that they average a lower rate, which need not divide the session's.</summary>
internal sealed class FrameThinner(double rateHz)
{
    private double dueSeconds = double.NegativeInfinity;

    public bool Keeps(double timeSeconds)
    {
        if (timeSeconds < dueSeconds - Stamps.RoundingSeconds)
            return false;

        // Counting from when it was due keeps the average. After a gap, counting from now avoids a burst.
        var periodSeconds = 1 / rateHz;
        dueSeconds = (timeSeconds - dueSeconds < periodSeconds - Stamps.RoundingSeconds ? dueSeconds : timeSeconds) + periodSeconds;
        return true;
    }
}
