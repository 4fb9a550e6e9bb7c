using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>The meters of sensors that are watched together. One thread at a time may call it.</summary>
internal sealed class SensorMeters
{
    private const double ShakenLevel = 0.4;
    private const double ShakenLead = 2;

    private readonly Dictionary<SensorChannel, Meters> byChannel = [];

    public void Add(SensorChannel channel, in Reading reading)
    {
        var meters = MetersOf(channel);
        meters.Rate.Add(reading.Value.TimeSeconds, reading.ArrivalSeconds);
        meters.Movement.Add(reading);
    }

    /// <summary>The status of each channel, with the one that is shaken marked.</summary>
    public SensorStatus[] Measure(IReadOnlyList<SensorChannel> channels, double nowSeconds)
    {
        var levels = channels.Select(channel => MetersOf(channel).Movement.LevelAt(nowSeconds)).ToArray();
        bool IsShaken(double level) => level >= ShakenLevel && levels.Count(other => ShakenLead * other > level) == 1;
        return
        [
            .. channels.Select((channel, place) => MetersOf(channel).Rate.Measure(channel, nowSeconds) with
            {
                Movement = Math.Min(1, levels[place]),
                IsShaken = IsShaken(levels[place]),
            }),
        ];
    }

    private Meters MetersOf(SensorChannel channel) =>
        byChannel.TryGetValue(channel, out var known) ? known : byChannel[channel] = new(new(), new());

    private sealed record Meters(SensorMeter Rate, MovementMeter Movement);
}
