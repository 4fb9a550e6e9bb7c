using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace VipLive.Sessions;

/// <summary>Reads the keys of an <c>[[imus]]</c> table that name a device, <c>[slimevr]</c> and <c>[movella-dot]</c>.</summary>
internal static partial class DeviceTable
{
    public const int SlimeVRPort = 6969;

    private const int XImu3Port = 7000;

    public static IReadOnlyList<string> Keys { get; } = ["driver", "address", "baud", "rate_hz", "prefix"];

    /// <summary>The name in session files.</summary>
    public static string Name(this DeviceDriver driver) => driver switch
    {
        DeviceDriver.MovellaDot => "movella-dot",
        DeviceDriver.SlimeVRDongle => "slimevr-dongle",
        DeviceDriver.XImu3 => "x-imu3",
        _ => driver.ToString().ToLowerInvariant(),
    };

    /// <summary>Few SlimeVR trackers use a magnetometer, and a board shows none unless its columns do.</summary>
    public static bool UsuallyLacksNorth(this DeviceSettings device) =>
        device.Driver is DeviceDriver.SlimeVR or DeviceDriver.SlimeVRDongle
            || device.Lines?.Columns.Has(Quantity.Mx) == false;

    public static DeviceSettings Read(SettingsTable table, Setting driver)
    {
        table.Forbid("this IMU has a driver", "file");
        var device = driver.Choice(Enum.GetValues<DeviceDriver>(), Name) switch
        {
            DeviceDriver.Xsens => Serial(DeviceDriver.Xsens, table),
            DeviceDriver.MovellaDot => Bluetooth(DeviceDriver.MovellaDot, table),
            DeviceDriver.WitMotion when table["address"] is { } address && Mac(address.Text()) is not null =>
                Bluetooth(DeviceDriver.WitMotion, table),
            DeviceDriver.WitMotion => Serial(DeviceDriver.WitMotion, table),
            DeviceDriver.SlimeVR => Tracker(table),
            DeviceDriver.SlimeVRDongle => Paired(table),
            DeviceDriver.XImu3 => SerialOrTcp(DeviceDriver.XImu3, table, XImu3Port),
            DeviceDriver.Text => SerialOrTcp(DeviceDriver.Text, table, usualPort: 0) with { Lines = ReadLines(table) },
            _ => Pushed(table),
        };
        if (device.Lines is null)
            table.Forbid("it is for a file, or the text driver", ["prefix", "sensor", .. ColumnKeys.All]);
        return table["rate_hz"] is { } rate ? device with { RateHz = ReadRate(rate, device.Driver) } : device;
    }

    public static IPEndPoint? ReadListen(SettingsTable? table, int usualPort = SlimeVRPort)
    {
        table?.AllowOnly(["listen"]);
        if (table?["listen"] is not { } listen)
            return null;

        return ParseListen(listen.Text(), usualPort) ?? throw listen.Fault(
            $"listen = {Spelling.Quote(listen.Text())} is not an IP address and a port.",
            FormattableString.Invariant($"Write it as \"0.0.0.0:{usualPort}\"."));
    }

    public static bool? ReadSynchronize(SettingsTable? table)
    {
        table?.AllowOnly(["synchronize"]);
        return table?["synchronize"]?.Flag();
    }

    /// <summary>An IP address with an optional port, or null.</summary>
    public static IPEndPoint? ParseListen(string text, int usualPort = SlimeVRPort)
    {
        text = text.Trim();

        // The parser would take "6969" for the address 0.0.27.57.
        if (!(text.StartsWith('[') || Dotted().IsMatch(text.Split(':')[0])) || !IPEndPoint.TryParse(text, out var endPoint))
            return null;
        return endPoint.Port == 0 ? new(endPoint.Address, usualPort) : endPoint;
    }

    private static DeviceSettings Serial(DeviceDriver driver, SettingsTable table)
    {
        var address = table.Require("address", "\"/dev/ttyUSB0\"");
        var text = address.Text().Trim();
        if (text.Count(character => character == ':') >= 3 && !text.Contains('/'))
        {
            throw address.Fault(
                $"{Spelling.Quote(text)} is not an address that {driver.Name()} can use.",
                "Copy one from 'viplive devices', such as \"/dev/ttyUSB0\" or \"COM3\".");
        }

        var port = WindowsPort().IsMatch(text) ? text.ToUpperInvariant() : (address with { Value = text }).FilePath();
        return new(driver, port) { BaudRate = table["baud"]?.WholeNumber(4800, 4_000_000) };
    }

    /// <param name="usualPort">0 if the address must have one.</param>
    private static DeviceSettings SerialOrTcp(DeviceDriver driver, SettingsTable table, int usualPort)
    {
        if (table["address"] is not { } address || ParseListen(address.Text(), usualPort) is not { } server)
            return Serial(driver, table);
        table.Forbid("this device is on the network", "baud");
        return server.Port > 0
            ? new(driver, server.ToString()) { IsTcp = true }
            : throw address.Fault(
                "This address has no port.", $"Add the board's TCP port, as in \"{server.Address}:23\".");
    }

    private static LineSettings ReadLines(SettingsTable table)
    {
        const string Example = "[\"ax\", \"ay\", \"az\", \"gx\", \"gy\", \"gz\"]";
        table.Forbid("a board chooses how often it prints", "rate_hz");
        var count = table.Require("columns", Example).Items().Count;
        var columns = ColumnKeys.Read(table)!;
        if (!columns.Has(Quantity.Sensor))
            table.Forbid("columns has no \"sensor\"", "sensor");
        var sensor = columns.Has(Quantity.Sensor) ? table.Require("sensor", "\"left\"").Text().Trim() : null;
        return new(table["prefix"]?.Text().Trim() ?? "", sensor, columns, count);
    }

    private static DeviceSettings Paired(SettingsTable table)
    {
        table.Forbid("a tracker chooses how it sends", "baud", "rate_hz");
        var address = table.Require("address", "\"A1B2C3D4E5F6\"");
        var digits = (Mac(address.Text())?.Replace(":", "") ?? address.Text().Trim()).ToUpperInvariant();
        return digits.Length == 12 && digits.All(char.IsAsciiHexDigit)
            ? new(DeviceDriver.SlimeVRDongle, digits)
            : throw address.Fault(
                $"{Spelling.Quote(address.Text())} is not a tracker's 12 hexadecimal digits.",
                "Copy one from 'viplive devices', such as \"A1B2C3D4E5F6\".");
    }

    private static DeviceSettings Bluetooth(DeviceDriver driver, SettingsTable table)
    {
        table.Forbid("this is a Bluetooth device", "baud");
        var address = table.Require("address", "\"D4:22:CD:00:00:01\"");
        var mac = Mac(address.Text()) ?? throw address.Fault(
            $"{Spelling.Quote(address.Text())} is not a Bluetooth address.",
            "Copy one from 'viplive devices', such as \"D4:22:CD:00:00:01\".");
        return new(driver, mac) { IsBluetooth = true };
    }

    private static DeviceSettings Tracker(SettingsTable table)
    {
        table.Forbid("a tracker chooses how it sends", "baud", "rate_hz");
        var address = table.Require("address", "\"02:00:00:00:00:01/0\"");
        var parts = address.Text().Split('/', 2, StringSplitOptions.TrimEntries);
        var tracker = Mac(parts[0]) ?? (Dotted().IsMatch(parts[0]) && IPAddress.TryParse(parts[0], out var ip) ? ip.ToString() : null);
        byte sensor = 0;
        return tracker is not null
            && (parts.Length == 1 || byte.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out sensor))
            ? new(DeviceDriver.SlimeVR, FormattableString.Invariant($"{tracker}/{sensor}"))
            : throw address.Fault(
                $"{Spelling.Quote(address.Text())} is not a tracker's MAC address and sensor number.",
                "Copy one from 'viplive devices', such as \"02:00:00:00:00:01/0\".");
    }

    private static DeviceSettings Pushed(SettingsTable table)
    {
        table.Forbid("a gRPC client names this IMU by its id", "address", "baud", "rate_hz");
        return new(DeviceDriver.Grpc, "");
    }

    private static int ReadRate(Setting rate, DeviceDriver driver)
    {
        int[] offered = driver switch
        {
            DeviceDriver.MovellaDot => [10, 12, 15, 20, 30, 60],
            DeviceDriver.WitMotion => [10, 20, 50, 100, 200],
            DeviceDriver.XImu3 => [10, 16, 20, 25, 40, 50, 80, 100, 200, 400],
            _ => [],
        };
        var rateHz = rate.WholeNumber(10, 400);
        return offered.Length == 0 || offered.Contains(rateHz)
            ? rateHz
            : throw rate.Fault(
                $"This {driver.Name()} sensor does not stream at that rate.",
                $"Use one of: {string.Join(", ", offered)}.");
    }

    private static string? Mac(string text) => MacAddress().IsMatch(text.Trim()) ? text.Trim().Replace('-', ':').ToUpperInvariant() : null;

    [GeneratedRegex("^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$")]
    private static partial Regex MacAddress();

    [GeneratedRegex(@"^(0|[1-9][0-9]{0,2})(\.(0|[1-9][0-9]{0,2})){3}$")]
    private static partial Regex Dotted();

    [GeneratedRegex("^[Cc][Oo][Mm][0-9]+$")]
    private static partial Regex WindowsPort();
}
