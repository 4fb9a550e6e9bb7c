using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Trouble with a device that may pass. The message is for the user, and holds the remedy.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);

internal static class Reconnection
{
    private const double FirstDelaySeconds = 0.25;
    private const double LongestDelaySeconds = 4;

    /// <summary>Runs one connection after another until cancelled, waiting twice as long after each that brought no data.</summary>
    /// <param name="connect">Connects and streams until it throws a <see cref="DeviceException"/>.</param>
    /// <param name="report">Shows why it is waiting, and returns whether data had been flowing.</param>
    public static async Task RunAsync(Func<Task> connect, Func<string, bool> report, TimeProvider time, CancellationToken cancellation)
    {
        // Opening a port can block, and a source must not hold up the start.
        await Task.Yield();
        for (var delaySeconds = FirstDelaySeconds; ; delaySeconds = Math.Min(2 * delaySeconds, LongestDelaySeconds))
        {
            try
            {
                await connect();
            }
            catch (DeviceException trouble)
            {
                DeviceLog.Shared.Unreachable(trouble);
                if (report($"{trouble.Message} Trying again."))
                    delaySeconds = FirstDelaySeconds;
            }

            await Task.Delay(TimeSpan.FromSeconds(delaySeconds), time, cancellation);
        }
    }

    /// <param name="feeds">The sensors behind this connection, of which there is at least one.</param>
    public static Task RunAsync(Func<Task> connect, IReadOnlyList<ImuFeed> feeds, CancellationToken cancellation) =>
        RunAsync(connect, message => ReportAllWaiting(feeds, message), feeds[0].Clock.Time, cancellation);

    /// <summary>Says why none of them has data, and returns whether any had.</summary>
    public static bool ReportAllWaiting<T>(IEnumerable<Feed<T>> feeds, string message)
        where T : IStamped
    {
        var wasStreaming = false;
        foreach (var feed in feeds)
        {
            wasStreaming |= feed.IsStreaming;
            feed.ReportWaiting(message);
        }

        return wasStreaming;
    }
}
