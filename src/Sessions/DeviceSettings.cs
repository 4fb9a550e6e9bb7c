namespace VipLive.Sessions;

/// <summary>Where a live sensor's data comes from.</summary>
/// <param name="Address">A serial port, a Bluetooth address, or a tracker and its sensor number, in one spelling. Empty for gRPC.</param>
internal sealed record DeviceSettings(DeviceDriver Driver, string Address)
{
    public bool IsBluetooth { get; init; }

    /// <summary>Null: found by trying.</summary>
    public int? BaudRate { get; init; }

    /// <summary>The rate to ask the device for. Null: the driver chooses.</summary>
    public int? RateHz { get; init; }
}

internal enum DeviceDriver
{
    Xsens,
    MovellaDot,
    WitMotion,
    SlimeVR,
    Grpc,
}
