namespace VipLive.Acquisition;

/// <summary>Where SlimeVR's SteamVR driver looks for whoever listens.</summary>
internal static class BridgePaths
{
    private const string DriverName = "SlimeVRDriver";
    private const string FeederName = "SlimeVRInput";
    private const string DataFolder = "dev.slimevr.SlimeVR";

    /// <summary>In the driver's order. It takes the first that exists, even a dead one, or else the last.</summary>
    /// <param name="variable">Reads the environment.</param>
    public static string[] Usual(Func<string, string?> variable)
    {
        if (OperatingSystem.IsWindows())
            return [$@"\\.\pipe\{DriverName}"];

        string? Under(string name, string folder) =>
            variable(name) is { Length: > 0 } root ? Path.Combine(root, folder, DriverName) : null;

        // Steam's container has a runtime folder of its own, which the driver does not see.
        string?[] paths =
        [
            variable("PRESSURE_VESSEL_RUNTIME") is null ? Under("XDG_RUNTIME_DIR", "") : null,
            Under("XDG_DATA_HOME", DataFolder),
            Under("HOME", $".local/share/{DataFolder}"),
            $"/tmp/{DriverName}",
        ];
        return [.. paths.OfType<string>()];
    }

    /// <summary>Where the program connects that sent controllers before the driver did. Null for an odd name.</summary>
    public static string? Feeder(string driverPath) =>
        driverPath.EndsWith(DriverName, StringComparison.Ordinal) ? driverPath[..^DriverName.Length] + FeederName : null;
}
