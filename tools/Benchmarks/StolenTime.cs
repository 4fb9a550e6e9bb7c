using System.Globalization;

namespace VipLive.Benchmarks;

/// <summary>
/// How long the host of a virtual machine kept its cores waiting, since this was made. Those pauses of several milliseconds land in
/// the percentiles, so a timing means little without it. Only Linux tells.
/// </summary>
internal sealed class StolenTime
{
    private const string Counters = "/proc/stat";

    private readonly (long Busy, long Stolen) start = Read();

    public override string ToString() => Read() is var (busy, stolen) && busy > start.Busy
        ? $"stolen by the host: {(double)(stolen - start.Stolen) / (busy - start.Busy):P0} on top of the time that the cores ran"
        : "stolen by the host: unknown";

    /// <summary>The first line has the ticks of all cores: user, nice, system, idle, I/O wait, two kinds of interrupt, and steal.</summary>
    private static (long Busy, long Stolen) Read()
    {
        if (!File.Exists(Counters))
            return default;
        var ticks = File.ReadLines(Counters).First().Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]
            .Select(field => long.Parse(field, CultureInfo.InvariantCulture)).ToList();
        return (ticks[0] + ticks[1] + ticks[2], ticks[7]);
    }
}
