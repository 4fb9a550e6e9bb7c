namespace VipLive.Acquisition.Tests;

internal static class ChannelReading
{
    public static List<Reading<T>> ReadUntil<T>(this SensorChannel<T> channel, double seconds)
    {
        var readings = new List<Reading<T>>();
        while (channel.TryRead(seconds, out var reading))
            readings.Add(reading);
        return readings;
    }
}
