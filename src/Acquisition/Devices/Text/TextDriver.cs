using VipLive.Formats;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Acquisition;

/// <summary>
/// Streams the sensors of one board that prints lines of text. Many boards restart when their port is opened, so the
/// port is kept through any silence, and through lines that do not fit. Only noise ends an attempt.
/// </summary>
internal sealed class TextDriver(IByteLink link, IReadOnlyList<(LineSettings Settings, ImuFeed Feed)> sensors)
    : ISerialDriver
{
    private const double SilenceSeconds = 2;

    // micros() and millis() count in 32 bits.
    private const double WrapCount = 1L << 32;

    private readonly Framer framer = new(Lines.MeasureText);
    private readonly NoiseWatch noise = new();
    private readonly SessionClock clock = sensors[0].Feed.Clock;
    private readonly Watchdog[] watchdogs = [.. sensors.Select(sensor => new Watchdog(sensor.Feed))];

    /// <summary>For each sensor without data, the last line, preferring one that has its prefix.</summary>
    private readonly string?[] misfits = new string?[sensors.Count];

    private bool isAtLineStart;
    private bool hasSample;
    private double heardSeconds = sensors[0].Feed.Clock.NowSeconds;

    public static IReadOnlyList<int> BaudRates { get; } =
        [115_200, 9600, 38_400, 57_600, 230_400, 250_000, 460_800, 500_000, 921_600, 1_000_000, 2_000_000, 19_200];

    public async Task<bool> DetectAsync(CancellationToken cancellation)
    {
        foreach (var (settings, feed) in sensors)
            feed.Restart(WrapCount * settings.Columns.Units.Time);
        while (!hasSample && !noise.IsLasting)
            await ListenAsync(cancellation);
        return hasSample;
    }

    public async Task StreamAsync(CancellationToken cancellation)
    {
        while (!noise.IsLasting)
            await ListenAsync(cancellation);
        throw new DeviceException("The board has stopped printing text. Check its sketch and its baud.");
    }

    private static string Explain(LineSettings settings, string? line)
    {
        if (line is null)
            return "The board prints nothing. Check its sketch, and close the serial monitor.";
        var shown = $"The board prints {Spelling.Quote(line)}";
        if (SketchLine.Body(line, settings) is not { } body)
            return $"{shown}, but no line that starts with {Spelling.Quote(settings.Prefix)}. Check prefix.";
        if (SketchLine.Fields(body, settings.ColumnCount).Length is var count && count != settings.ColumnCount)
        {
            return Invariant(
                $"{shown}: {count} values, where columns names {settings.ColumnCount}. Check columns and prefix.");
        }

        return SketchLine.Read(body, settings) is var (sensor, _) && !IsFor(settings, sensor)
            ? $"{shown}, but no line of the sensor {Spelling.Quote(settings.Sensor)}. Check sensor, and its wiring."
            : $"{shown}, which is no sample by these columns. Check columns and units.";
    }

    private static bool IsFor(LineSettings settings, string? sensor) =>
        string.Equals(sensor, settings.Sensor, StringComparison.OrdinalIgnoreCase);

    private async Task ListenAsync(CancellationToken cancellation)
    {
        var bytes = await link.ReadAsync(Watchdog.LookSeconds, cancellation);
        noise.Add(bytes.Span, clock.NowSeconds);
        heardSeconds = bytes.IsEmpty ? heardSeconds : clock.NowSeconds;
        framer.Push(bytes.Span);
        while (framer.TryRead(out var line))
        {
            // The port may have been opened in mid-line, where a number that is cut would still be a number.
            if (isAtLineStart && SketchLine.Text(line) is { Length: > 0 } text)
                Offer(text);
            isAtLineStart = true;
        }

        foreach (var (index, (settings, feed)) in sensors.Index().Where(sensor => watchdogs[sensor.Index].HasExpired()))
            feed.ReportWaiting(Explain(settings, misfits[index]));

        // Some sketches wait for a key. Over TCP, this also finds out that a board has restarted.
        if (clock.NowSeconds - heardSeconds >= SilenceSeconds)
        {
            heardSeconds = clock.NowSeconds;
            await link.WriteAsync([(byte)'\n'], cancellation);
        }
    }

    private void Offer(string line)
    {
        var readings = sensors.Select(sensor => SketchLine.Body(line, sensor.Settings) is { } body
            ? (HasPrefix: true, Read: SketchLine.Read(body, sensor.Settings))
            : default).ToList();
        var isUnderstood = readings.Exists(reading => reading.Read is not null);
        foreach (var (index, (settings, feed)) in sensors.Index())
        {
            var (hasPrefix, read) = readings[index];
            if (read is var (sensor, sample) && IsFor(settings, sensor) && feed.Add(sample))
            {
                hasSample = true;
                misfits[index] = null;
                continue;
            }

            if (feed.IsStreaming)
                feed.CountGarbage(hasPrefix && !isUnderstood ? 1 : 0);
            else if (hasPrefix || misfits[index] is not { } earlier || SketchLine.Body(earlier, settings) is null)
                misfits[index] = line;
        }
    }
}
