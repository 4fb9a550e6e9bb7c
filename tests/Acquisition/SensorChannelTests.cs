using Microsoft.Extensions.Time.Testing;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

public sealed class SensorChannelTests
{
    private static readonly SensorKey Sensor = SensorKey.Camera(2);

    private readonly FakeTimeProvider time = new();

    [Fact]
    public void A_full_channel_loses_its_oldest_readings_and_counts_them()
    {
        var channel = new SensorChannel(Sensor, new(time), capacity: 3);
        for (var value = 0; value < 10; value++)
            channel.Write(new Stamp(value));

        Assert.Equal([7, 8, 9], channel.ReadUntil(0).Select(reading => reading.Value.TimeSeconds));
        Assert.Equal(7, channel.DroppedCount);
    }

    [Fact]
    public void A_reading_carries_its_sensor_arrival_and_device_time()
    {
        var clock = new SessionClock(time, startSeconds: 100);
        var channel = new SensorChannel(Sensor, clock, capacity: 3);
        clock.Start();
        time.Advance(TimeSpan.FromSeconds(2));
        channel.Write(new Stamp(5), deviceSeconds: 7.5);

        Assert.Empty(channel.ReadUntil(101.9));
        Assert.Equal([new Reading(new(Sensor, new Stamp(5)), 102, 7.5)], channel.ReadUntil(102));
    }

    [Fact]
    public void A_channel_has_ended_only_when_its_last_reading_is_read()
    {
        var channel = new SensorChannel(Sensor, new(time), capacity: 3);
        channel.Write(new Stamp(1));
        channel.Complete();
        Assert.False(channel.HasEnded);

        Assert.Single(channel.ReadUntil(0));
        Assert.Equal(SourceState.Ended, channel.Report.State);
    }

    [Fact]
    public void A_failure_is_still_reported_after_the_end()
    {
        var channel = new SensorChannel(Sensor, new(time), capacity: 3) { Report = new(SourceState.Failed, "No such port.") };
        channel.Complete();

        Assert.Equal("No such port.", channel.Report.Message);
    }

    /// <summary>A value of a type that the channel has never heard of.</summary>
    private sealed record Stamp(double TimeSeconds) : IStamped;
}
