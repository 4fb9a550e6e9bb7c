using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Reads one <c>[[imus]]</c> table.</summary>
internal static class ImuTable
{
    public const string TurnKey = "acceleration_turn_deg";

    private static readonly string[] DeviceOnlyKeys = [.. DeviceTable.Keys.Except(["rate_hz"])];

    private static readonly string[] Keys =
    [
        "id", "subject", "segment", "camera", "forward", "up", "heading", TurnKey, "file", "sensor", "world_up",
        .. ColumnKeys.All, .. DeviceTable.Keys,
    ];

    /// <summary>A sensor's six directions, as session files name them.</summary>
    public static IReadOnlyList<(string Name, Vector3D Direction)> Axes { get; } =
    [
        ("+x", new(1, 0, 0)), ("+y", new(0, 1, 0)), ("+z", new(0, 0, 1)),
        ("-x", new(-1, 0, 0)), ("-y", new(0, -1, 0)), ("-z", new(0, 0, -1)),
    ];

    /// <param name="session">The session so far, with its subjects and cameras.</param>
    public static ImuSettings Read(SettingsTable table, Session session)
    {
        table.AllowOnly(Keys);
        var device = table["driver"] is { } driver ? DeviceTable.Read(table, driver) : null;
        var usualHeading = device?.UsuallyLacksNorth() == true ? HeadingKind.Free : HeadingKind.Magnetic;
        var imu = new ImuSettings
        {
            Location = table.Location,
            Id = Ids.Read(table, "left-shank"),
            Heading = table["heading"]?.Choice<HeadingKind>() ?? usualHeading,
            Device = device,
        };
        imu = table["camera"] is { } camera ? FixToCamera(imu, table, camera, session) : Wear(imu, table, session);
        if (device is null)
            return ReadFile(imu, table);
        table.Forbid("it is for an IMU that is played from a file", "world_up");
        return imu;
    }

    private static ImuSettings ReadFile(ImuSettings imu, SettingsTable table)
    {
        if (DeviceTable.Keys.Any(key => table[key] is not null) && table["file"] is null)
            table.Require("driver", "\"xsens\"");
        table.Forbid("this IMU is played from a file", DeviceOnlyKeys);
        return imu with
        {
            File = table.Require("file", "\"imu/left-shank.csv\", or a driver and an address").FilePath(),
            Sensor = table["sensor"]?.Text().Trim(),
            Columns = ColumnKeys.Read(table),
            FileRateHz = table["rate_hz"]?.Number(Limits.LowestSourceRateHz, Limits.HighestSourceRateHz),
            IsWorldYUp = table["world_up"] is { } up ? up.Choice(["y", "z"], axis => axis) == "y" : null,
        };
    }

    private static ImuSettings Wear(ImuSettings imu, SettingsTable table, Session session)
    {
        table.Forbid("it is for an IMU on a camera", "up");

        // No packet of SlimeVR's says how its firmware has turned the acceleration.
        int? usualTurns = imu.Device?.Driver == DeviceDriver.SlimeVR ? null : 0;
        return imu with
        {
            SubjectIndex = table.Require("subject", $"\"{session.Subjects[0].Id}\"")
                .IndexIn([.. session.Subjects.Select(subject => subject.Id)], "subjects"),
            Segment = table.Require("segment", "\"left_shank\"").Choice<Segment>(),
            Forward = table["forward"] is { } forward ? ReadAxis(forward) : null,
            AccelerationQuarterTurns = table[TurnKey] is { } turn ? ReadQuarterTurns(turn) : usualTurns,
        };
    }

    private static int ReadQuarterTurns(Setting degrees) =>
        degrees.Number() is var number && number is 0 or 90 or 180 or 270
            ? (int)number / 90
            : throw degrees.Fault($"{TurnKey} is a whole number of quarter turns.", "Write 0, 90, 180 or 270.");

    private static ImuSettings FixToCamera(ImuSettings imu, SettingsTable table, Setting camera, Session session)
    {
        table.Forbid("this IMU is fixed to a camera", "subject", "segment", TurnKey);
        var index = camera.IndexIn([.. session.Cameras.Select(entry => entry.Id)], "cameras");
        if (session.Cameras[index].Motion != CameraMotion.Handheld)
        {
            throw camera.Fault(
                "A static camera has no use for an IMU.", "Give the camera motion = \"handheld\", or remove this IMU.");
        }

        var forward = ReadAxis(table.Require("forward", "\"-z\""));
        var up = table.Require("up", "\"+y\"");
        return forward.Dot(ReadAxis(up)) == 0
            ? imu with { CameraIndex = index, Forward = forward, Up = ReadAxis(up) }
            : throw up.Fault(
                "forward and up lie along the same axis.",
                "Give the axis of the view, and the one nearest to the picture's up.");
    }

    private static Vector3D ReadAxis(Setting setting) => setting.Choice(Axes, axis => axis.Name).Direction;
}
