using VipLive.Body;

namespace VipLive.Formats;

/// <summary>Reads the text that Xsens MT Manager exports, one file a sensor.</summary>
internal static class MTManagerReader
{
    private const string Counter = "packetcounter";
    private const string Stamp = "sampletimefine";
    private const double StampsPerSecond = MTData2.TicksPerSecond;
    private const double CounterPeriod = 1 << 16;

    // Some models start again after a day, and others when 32 bits are full.
    private static readonly double[] StampPeriods = [86_400 * StampsPerSecond, 1L << 32];

    public static FileClock Stamped { get; } = new($"MT Manager {Stamp}")
    {
        WrapsSeconds = Array.ConvertAll(StampPeriods, period => period / StampsPerSecond),
    };

    public static FileClock Counted(double rateHz) =>
        new($"MT Manager {Counter}") { WrapsSeconds = [CounterPeriod / rateHz] };

    public static bool Recognizes(FileHead head) => head.HasAny(Counter, Stamp);

    public static void Read(ImuReading reading)
    {
        using var table = CsvTable.Open(reading.Text, reading.Head, reading.Head.HasAny(Counter) ? Counter : Stamp);
        var columns = new SampleColumns(
            table,
            SampleColumns.Find(table, "quat_q0", "quat_q1", "quat_q2", "quat_q3"),
            SampleColumns.Find(table, [.. from row in "123" from column in "123" select $"mat[{row}][{column}]"]),
            SampleColumns.Find(table, "roll", "pitch", "yaw"))
        {
            Acceleration = SampleColumns.Find(table, "acc_x", "acc_y", "acc_z"),
            FreeAcceleration = SampleColumns.Find(table, "freeacc_x", "freeacc_y", "freeacc_z")
                ?? (table.Has("freeacc_u") ? SampleColumns.Find(table, "freeacc_e", "freeacc_n", "freeacc_u") : null),
            AngularVelocity = SampleColumns.Find(table, "gyr_x", "gyr_y", "gyr_z"),
            MagneticField = SampleColumns.Find(table, "mag_x", "mag_y", "mag_z"),
            ZUpFromWorld = "NED".Equals(reading.Head.Value("Coordinate system"), StringComparison.OrdinalIgnoreCase)
                ? Rotation.AboutX(Math.PI)
                : Rotation.Identity,
        };

        Func<double>? readSeconds = null;
        columns.ReadRows(
            reading.Found.Rows(),
            "Export it again with a quaternion, a matrix or Euler angles.",
            () => (readSeconds ??= ChooseClock(table, reading))());
    }

    // Wireless sensors leave the time stamps empty, which only the first row shows.
    private static Func<double> ChooseClock(CsvTable table, ImuReading reading)
    {
        var isStamped = table.Has(Stamp) && double.IsFinite(table.Number(table.Column(Stamp)))
            && (reading.RateHz is null || !table.Has(Counter));
        var perSecond = isStamped ? StampsPerSecond : reading.RequireRate(StatedRate(reading.Head));
        var column = table.Column(isStamped ? Stamp : Counter);
        var counter = new WrappingCounter(isStamped ? StampPeriods : [CounterPeriod]);
        reading.Found.Clock = isStamped ? Stamped : Counted(perSecond);
        return () => counter.Read(table, column) / perSecond;
    }

    private static double? StatedRate(FileHead head) =>
        (head.Value("Update Rate") ?? head.Value("Sample rate") ?? head.Value("Acquisition frequency")) is { } stated
        && CsvTable.TryParseNumber(stated.AsSpan().TrimEnd("HhZz "), out var rateHz) && rateHz > 0
            ? rateHz
            : null;
}
