using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What a reader found in one file of IMU data.</summary>
/// <param name="scratch">An empty list that a file of one sensor may gather its rows in.</param>
internal sealed class ImuFile(string path, List<ImuSample> scratch)
{
    private const int MostSensors = Limits.Subjects * Limits.ImusPerSubject + Limits.Cameras;

    private readonly OrderedDictionary<string, TimeSeries<ImuSample>> sensors = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The sensors' names. A format that holds one sensor has the empty name.</summary>
    public IReadOnlyList<string> Sensors => sensors.Keys;

    /// <summary>Null if its times are seconds that need no common origin found for them.</summary>
    public FileClock? Clock { get; set; }

    /// <summary>What the user named the device, if the file says.</summary>
    public string? Tag { get; set; }

    /// <summary>Whether the format gives each device a folder, and the files in it fixed names.</summary>
    public bool IsNamedByFolder { get; set; }

    /// <summary>Whether it is a log from which the maker's software exports better samples.</summary>
    public bool IsUnprocessed { get; set; }

    /// <summary>The other files that were read with it.</summary>
    public List<string> Companions { get; } = [];

    /// <summary>What had to be assumed to read it.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether its world seems to have Y up, not Z.</summary>
    public bool IsYUp { get; set; }

    /// <summary>Every sensor's rows so far.</summary>
    public IEnumerable<IReadOnlyList<ImuSample>> AllRows => sensors.Values.Select(series => series.Rows);

    /// <summary>The rows of a sensor, begun if it is new.</summary>
    public TimeSeries<ImuSample> Rows(string sensor = "")
    {
        if (sensors.TryGetValue(sensor, out var rows))
            return rows;
        if (sensors.Count == MostSensors)
            throw new InputException(new(path), FormattableString.Invariant($"It has more than {MostSensors} sensors."), "Split it.");
        return sensors[sensor] = new(path, sample => sample.TimeSeconds, sensor.Length == 0 ? scratch : []);
    }

    /// <summary>The rows that an entry of the session asks for.</summary>
    public TimeSeries<ImuSample> Pick(ImuSettings imu)
    {
        var name = Path.GetFileName(path);
        if (Sensors is [""] && imu.Sensor is not null)
            throw new InputException(imu.Location, $"{name} holds one sensor, without a name.", "Remove the line with sensor.");
        if (Sensors is [var only] && imu.Sensor is null)
            return sensors[only];
        if (imu.Sensor is null)
        {
            throw new InputException(
                imu.Location,
                $"{name} holds several sensors: {string.Join(", ", Sensors)}.",
                $"Add a line such as sensor = \"{Sensors[0]}\".");
        }

        return sensors.GetValueOrDefault(imu.Sensor) ?? throw new InputException(
            imu.Location, $"{name} has no sensor called {Spelling.Quote(imu.Sensor)}.", Spelling.Suggest(imu.Sensor, Sensors));
    }

    public static void TurnToZUp(ImuSample[] samples)
    {
        foreach (ref var sample in samples.AsSpan())
            sample = sample with { ZUpFromSensor = Rotation.YUpFromZUp.Inverse() * sample.ZUpFromSensor };
    }
}

/// <summary>The device clock that a file's times were read from.</summary>
/// <param name="Kind">Files of one kind count the same thing, and are taken for one set.</param>
/// <param name="IsFreeRunning">Whether the file says that this device was not synchronised with the others.</param>
internal sealed record FileClock(string Kind, bool IsFreeRunning = false)
{
    public static FileClock Unix { get; } = new("Unix time") { IsCommon = true };

    /// <summary>Whether every device keeps it, so that files which begin apart were really begun apart.</summary>
    public bool IsCommon { get; init; }

    /// <summary>Its reading at the file's time 0.</summary>
    public double OriginSeconds { get; init; }

    /// <summary>The times at which it may start again from zero.</summary>
    public IReadOnlyList<double> WrapsSeconds { get; init; } = [];

    /// <summary>The shortest time that the difference of two of its readings can stand for.</summary>
    public double Unwrap(double differenceSeconds) => WrapsSeconds
        .Where(wrapSeconds => Math.Abs(differenceSeconds) <= wrapSeconds)
        .Select(wrapSeconds => Math.IEEERemainder(differenceSeconds, wrapSeconds))
        .Append(differenceSeconds)
        .MinBy(Math.Abs);
}
