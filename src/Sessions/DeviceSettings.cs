namespace VipLive.Sessions;

/// <summary>Where a live sensor's data comes from.</summary>
/// <param name="Address">
/// A serial port, a Bluetooth or TCP address, or a tracker and its sensor number, in one spelling. Empty for gRPC.
/// </param>
internal sealed record DeviceSettings(DeviceDriver Driver, string Address)
{
    public bool IsBluetooth { get; init; }

    public bool IsTcp { get; init; }

    /// <summary>For the text driver, how its lines are read.</summary>
    public LineSettings? Lines { get; init; }

    /// <summary>Whether it leaves out the samples in which nothing changed, so that a short gap is no loss.</summary>
    public bool SendsOnlyChanges => Driver is DeviceDriver.SlimeVR or DeviceDriver.SlimeVRDongle;

    /// <summary>Tells it from every other sensor, even one that the same board prints.</summary>
    public string Identity => Lines is null
        ? Address
        : string.Join('\n', Address, Lines.Prefix, Lines.Sensor?.ToUpperInvariant(), Lines.FirstMotionPlace);

    /// <summary>Null: found by trying.</summary>
    public int? BaudRate { get; init; }

    /// <summary>The rate to ask the device for. Null: the driver chooses.</summary>
    public int? RateHz { get; init; }
}

/// <summary>Which of a board's lines are one sensor's, and what stands in them.</summary>
/// <param name="Prefix">What they start with, or nothing.</param>
/// <param name="Sensor">What their sensor column says, if they have one.</param>
/// <param name="ColumnCount">How many values they have, the unused among them.</param>
internal sealed record LineSettings(string Prefix, string? Sensor, ColumnSettings Columns, int ColumnCount)
{
    /// <summary>Where its readings begin. Sensors that stand side by side in a line differ in this.</summary>
    public int FirstMotionPlace =>
        Columns.Places.Where(column => column.Key is not (Quantity.Time or Quantity.Sensor))
            .Min(column => column.Value);
}

internal enum DeviceDriver
{
    Xsens,
    MovellaDot,
    WitMotion,
    SlimeVR,
    Grpc,
    SlimeVRDongle,
    XImu3,
    Text,
}
