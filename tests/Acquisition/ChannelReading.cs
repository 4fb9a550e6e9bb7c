using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

internal static class ChannelReading
{
    public static List<Reading> ReadUntil(this SensorChannel channel, double seconds)
    {
        var readings = new List<Reading>();
        while (channel.TryRead(seconds, out var reading))
            readings.Add(reading);
        return readings;
    }
}
