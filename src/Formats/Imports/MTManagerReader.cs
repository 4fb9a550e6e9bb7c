using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the text that Xsens MT Manager exports, one file a sensor.</summary>
internal static class MTManagerReader
{
    public const string NoRate = "Its rows are counted, not timed, and it does not state their rate.";

    private const string Counter = "packetcounter";
    private const string Stamp = "sampletimefine";
    private const double StampsPerSecond = 10_000;

    private static readonly double[] CounterPeriods = [1 << 16];

    // Some models start again after a day, and others when 32 bits are full.
    private static readonly double[] StampPeriods = [86_400 * StampsPerSecond, 1L << 32];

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
        var (name, periods, perSecond) = isStamped
            ? (Stamp, StampPeriods, StampsPerSecond)
            : (Counter, CounterPeriods, reading.RateHz ?? StatedRate(reading));
        var counter = new WrappingCounter(table, name, periods);
        reading.Found.Clock = new($"MT Manager {name}") { WrapsSeconds = Array.ConvertAll(periods, period => period / perSecond) };
        return () => counter.Read() / perSecond;
    }

    private static double StatedRate(ImuReading reading) =>
        (reading.Head.Value("Update Rate") ?? reading.Head.Value("Sample rate")) is { } stated
        && CsvTable.TryParseNumber(stated.AsSpan().TrimEnd("HhZz "), out var rateHz) && rateHz > 0
            ? rateHz
            : throw new InputException(new(reading.Text.Path), NoRate, "Give its [[imus]] table the rate, such as rate_hz = 100.");
}
