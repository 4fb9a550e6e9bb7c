using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the tables of WitMotion's app and PC software, which may hold several devices.</summary>
internal static class WitMotionTextReader
{
    // A sample stamped sooner after the one before than this share of the usual step came in a burst with it.
    private const double ShortestStepShare = 0.9;
    private const double LongestUsualStepSeconds = 0.5;

    // The app, the PC software, and that in Chinese. Names are without their spaces and units.
    private static readonly Names[] Spellings =
    [
        new("time", "devicename", "chiptime", "acc", "angle"),
        new("time", "devicename", "chiptime", "acceleration", "angle"),
        new("时间", "设备名称", "片上时间", "加速度", "角度"),
    ];

    public static bool Recognizes(FileHead head) => Spelling(head) is not null;

    public static void Read(ImuReading reading)
    {
        var names = Spelling(reading.Head)!;
        using var table = CsvTable.Open(reading.Text, names.Time);
        int[]? Find(params string[] bare) => SampleColumns.FindBare(table, bare);
        int[]? Axes(string name) => Find($"{name}x", $"{name}y", $"{name}z");

        // Over Bluetooth the quaternion is only asked for now and then, and the angles come with every sample.
        var columns = new SampleColumns(table, quaternion: null, matrix: null, Axes(names.Angle))
        {
            Acceleration = Axes(names.Acceleration),
            Units = new(Acceleration: ColumnUnits.Gravity),
        }.Required("Set the sensor to send angles, and record again.");
        var time = table.Column(names.Time);
        var device = Find(names.Device)![0];
        var chipTime = Find(names.ChipTime)?[0];
        var hostClock = new WrappingCounter(TimeOfDay.WrapSeconds);
        var devices = new Dictionary<TimeSeries<ImuSample>, List<Row>>();
        while (table.MoveNext())
        {
            if (table.IsCutShort && table.Cell(device + 1).IsEmpty)
                continue;

            var rows = reading.Found.Rows(table.Name(device));
            var arrivalSeconds = hostClock.Continue(TimeOfDay.Read(table, time));
            if (double.IsNaN(arrivalSeconds) || columns.Read(arrivalSeconds) is not { } sample)
            {
                rows.Skip(table.Location, "the time or the angles are missing");
                continue;
            }

            if (!devices.TryGetValue(rows, out var gathered))
                devices[rows] = gathered = [];
            gathered.Add(
                new(table.Location, sample, chipTime is { } column ? TimeOfDay.Parse(table.Cell(column)) : double.NaN));
            LoggedSamples.RequireFew(gathered.Count, reading.Text.Path);
        }

        reading.Found.Clock = WitMotionLogReader.Clock;
        foreach (var (rows, gathered) in devices)
        {
            foreach (var (row, seconds) in gathered.Zip(ByChip(gathered) ?? ByArrival(gathered)))
                rows.AddChecked(row.Location, row.Sample with { TimeSeconds = seconds });
        }
    }

    private static Names? Spelling(FileHead head) => Array.Find(Spellings, names =>
        head.Row(names.Time)?.Select(SampleColumns.Bare).ToList() is { } row
        && row.Contains(names.Device) && row.Contains($"{names.Acceleration}x"));

    /// <summary>
    /// The sensor's own stamps, if it has them, moved onto the computer's clock by the quickest to arrive.
    /// </summary>
    private static double[]? ByChip(List<Row> rows)
    {
        var counter = new WrappingCounter(TimeOfDay.WrapSeconds);
        var stamps = rows.ConvertAll(row => counter.Continue(row.ChipSeconds));
        var rising = stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second > pair.First);
        if (rising == 0 || rising < (1 - Limits.SkippedShare) * (rows.Count - 1))
            return null;

        var delaySeconds =
            rows.Zip(stamps, (row, stamp) => row.Sample.TimeSeconds - stamp).Where(double.IsFinite).Min();
        return [.. stamps.Select(stamp => stamp + delaySeconds)];
    }

    /// <summary>
    /// Samples arrive in bursts, late but never early, so each burst is spread back over the wait before it.
    /// </summary>
    private static double[] ByArrival(List<Row> rows)
    {
        double[] stamps = [.. rows.Select(row => row.Sample.TimeSeconds)];
        var shortestSeconds = ShortestStepShare * stamps.Zip(stamps.Skip(1), (before, after) => after - before)
            .Where(step => step is >= 0 and < LongestUsualStepSeconds)
            .DefaultIfEmpty()
            .Average();
        for (var row = stamps.Length - 2; row >= 0; row--)
        {
            if (rows[row].Sample.TimeSeconds <= rows[row + 1].Sample.TimeSeconds)
                stamps[row] = Math.Min(stamps[row], stamps[row + 1] - shortestSeconds);
        }

        return stamps;
    }

    private sealed record Names(string Time, string Device, string ChipTime, string Acceleration, string Angle);

    private readonly record struct Row(SourceLocation Location, ImuSample Sample, double ChipSeconds);
}
