using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the CSV of a Movella (Xsens) DOT, whether streamed to the app or recorded on the sensor.</summary>
internal static class MovellaDotReader
{
    private const string Stamp = "sampletimefine";
    private const double StampPeriod = 1L << 32;
    private const double StampsPerSecond = 1e6;

    public static bool Recognizes(FileHead head) =>
        head.HasAny(Stamp, "packetcounter") && (head.HasAny("quat_w", "euler_x") || head.Value("DeviceTag") is not null);

    public static void Read(ImuReading reading)
    {
        using var table = CsvTable.Open(reading.Text, Stamp);
        var columns = new SampleColumns(
            table,
            SampleColumns.Find(table, "quat_w", "quat_x", "quat_y", "quat_z"),
            matrix: null,
            SampleColumns.Find(table, "euler_x", "euler_y", "euler_z"))
        {
            Acceleration = SampleColumns.Find(table, "acc_x", "acc_y", "acc_z"),
            FreeAcceleration = SampleColumns.Find(table, "freeacc_x", "freeacc_y", "freeacc_z"),
            AngularVelocity = SampleColumns.Find(table, "gyr_x", "gyr_y", "gyr_z"),
            MagneticField = SampleColumns.Find(table, "mag_x", "mag_y", "mag_z"),
            Units = new(AngularVelocity: ColumnUnits.Degree),
        };

        // Each file's PacketCounter starts anew, so only the stamps relate one sensor to another.
        var counter = new WrappingCounter(StampPeriod);
        var stamp = table.Column(Stamp);
        var isFreeRunning = reading.Head.Value("SyncStatus") is ['U' or 'u' or 'N' or 'n', ..];
        reading.Found.Clock = new("Movella DOT", isFreeRunning) { WrapsSeconds = [StampPeriod / StampsPerSecond] };
        reading.Found.Tag = reading.Head.Value("DeviceTag");
        columns.ReadRows(
            reading.Found.Rows(),
            "Record or export in a mode with a quaternion or Euler angles.",
            () => counter.Read(table, stamp) / StampsPerSecond);
    }
}
