using Microsoft.Extensions.Time.Testing;

namespace VipLive.Acquisition.Tests;

/// <summary>A line in memory. Waiting on it moves the clock, so a driver runs on the test's own thread.</summary>
internal sealed class SimulatedLine(FakeTimeProvider time, SessionClock clock) : IByteLink
{
    private readonly PriorityQueue<Func<byte[]>, (double Seconds, int Order)> coming = new();
    private int count;
    private double endSeconds;

    /// <summary>Gets what the host writes.</summary>
    public Action<byte[]> Receive { get; set; } = _ => { };

    public void Send(double afterSeconds, byte[] bytes) => Send(afterSeconds, () => bytes);

    /// <param name="make">Asked when the time has come.</param>
    public void Send(double afterSeconds, Func<byte[]> make) =>
        coming.Enqueue(make, (clock.NowSeconds + afterSeconds, count++));

    /// <summary>Sends in pieces of random length, a millisecond apart.</summary>
    public void SendSplit(double afterSeconds, byte[] bytes, Random random)
    {
        for (var start = 0; start < bytes.Length; afterSeconds += 0.001)
        {
            var end = Math.Min(bytes.Length, start + random.Next(1, 50));
            Send(afterSeconds, bytes[start..end]);
            start = end;
        }
    }

    /// <summary>Runs a driver for a time. Returns why it gave up, or null if it did not.</summary>
    public string? Run(ISerialDriver driver, double seconds)
    {
        async Task<string?> RunAsync()
        {
            try
            {
                if (await driver.DetectAsync(CancellationToken.None))
                    await driver.StreamAsync(CancellationToken.None);
                return "Not detected.";
            }
            catch (Exception exception) when (exception is DeviceException or OperationCanceledException)
            {
                return (exception as DeviceException)?.Message;
            }
        }

        endSeconds = clock.NowSeconds + seconds;
        return RunAsync().GetAwaiter().GetResult();
    }

    public Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation)
    {
        var untilSeconds = clock.NowSeconds + IByteLink.Patience(patienceSeconds).TotalSeconds;
        var hasCome = coming.TryPeek(out _, out var next) && next.Seconds <= untilSeconds;
        var wakeSeconds = hasCome ? next.Seconds : untilSeconds;
        if (wakeSeconds > endSeconds)
            throw new OperationCanceledException();
        time.Advance(TimeSpan.FromSeconds(Math.Max(0, wakeSeconds - clock.NowSeconds)));
        return Task.FromResult<ReadOnlyMemory<byte>>(hasCome ? coming.Dequeue()() : []);
    }

    public Task WriteAsync(byte[] bytes, CancellationToken cancellation)
    {
        Receive(bytes);
        return Task.CompletedTask;
    }
}
