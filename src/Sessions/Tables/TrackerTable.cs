using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Reads one <c>[[trackers]]</c> table, and the tables of the trackers' drivers.</summary>
internal static class TrackerTable
{
    private static readonly string[] Keys = ["id", "subject", "segment", "file", "driver", "serial"];

    /// <summary>The name in session files.</summary>
    public static string Name(this TrackerDriver driver) => driver.ToString().ToLowerInvariant();

    public static TrackerSettings Read(SettingsTable table, Session session)
    {
        table.AllowOnly(Keys);
        var tracker = new TrackerSettings
        {
            Location = table.Location,
            Id = Ids.Read(table, "headset"),
            SubjectIndex = table.Require("subject", $"\"{session.Subjects[0].Id}\"")
                .IndexIn([.. session.Subjects.Select(subject => subject.Id)], "subjects"),
            Segment = table.Require("segment", "\"head\"").Choice<Segment>(),
        };
        if (table["driver"] is { } driver)
            return ReadDriver(tracker, table, driver);

        var file = table.Require("file", "\"tracker/headset.csv\", or driver = \"steamvr\"");
        table.Forbid("this tracker is played from a file", "serial");
        return tracker with { File = file.FilePath() };
    }

    public static TrackerLinks ReadLinks(SettingsTable root)
    {
        var steamVR = root["steamvr"]?.Table();
        steamVR?.AllowOnly(["socket"]);
        var usual = new TrackerLinks();
        return usual with
        {
            SteamVRPath = steamVR?["socket"] is not { } socket ? null
                : OperatingSystem.IsWindows() ? socket.Text().Trim()
                : socket.FilePath(),
            VrchatListen = DeviceTable.ReadListen(root["vrchat"]?.Table(), TrackerLinks.VrchatPort),
            VmcListen = DeviceTable.ReadListen(root["vmc"]?.Table(), TrackerLinks.VmcPort) ?? usual.VmcListen,
        };
    }

    private static TrackerSettings ReadDriver(TrackerSettings tracker, SettingsTable table, Setting setting)
    {
        table.Forbid("this tracker has a driver", "file");
        var driver = setting.Choice(Enum.GetValues<TrackerDriver>(), Name);
        var isUsual = tracker.IsHeadset || tracker.IsController;
        if (driver == TrackerDriver.Vrchat && !isUsual)
            throw setting.Fault("VRChat sends the head and the hands alone.", "Remove this tracker.");
        if (driver is TrackerDriver.Vrchat or TrackerDriver.Grpc)
            table.Forbid($"{driver.Name()} has no serials", "serial");
        else if (!isUsual)
            table.Require("serial", "\"LHR-0123ABCD\"");

        return tracker with
        {
            Driver = driver,
            Serial = table["serial"]?.Text().Trim(),
            IsOriginKnown = driver != TrackerDriver.Vrchat,
        };
    }
}
