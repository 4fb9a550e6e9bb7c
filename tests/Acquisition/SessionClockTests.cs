using Microsoft.Extensions.Time.Testing;

namespace VipLive.Acquisition.Tests;

public sealed class SessionClockTests
{
    [Fact]
    public void The_clock_stands_until_it_is_started()
    {
        var time = new FakeTimeProvider();
        var clock = new SessionClock(time, startSeconds: 1.7e9);
        time.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal(1.7e9, clock.NowSeconds);

        clock.Start();
        time.Advance(TimeSpan.FromSeconds(2));
        Assert.Equal(1.7e9 + 2, clock.NowSeconds);
        Assert.Equal(time.GetUtcNow(), clock.ToUtc(clock.NowSeconds));
    }

    [Fact]
    public void Waiting_never_ends_early_unless_cancelled()
    {
        var clock = new SessionClock(new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(0.1) });
        clock.Start();

        Assert.True(clock.WaitUntil(0.0009, TestContext.Current.CancellationToken));
        Assert.InRange(clock.NowSeconds, 0.0009, 0.0012);
        Assert.False(clock.WaitUntil(1000, new CancellationToken(canceled: true)));
    }
}
