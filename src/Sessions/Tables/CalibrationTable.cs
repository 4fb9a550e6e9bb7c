using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reads <c>[calibration]</c>.</summary>
internal static class CalibrationTable
{
    private static readonly string[] Keys = ["pose", "start_s", "end_s", "file"];

    public static string Name(this CalibrationPose pose) => pose == CalibrationPose.TPose ? "t-pose" : "n-pose";

    public static CalibrationSettings Read(SettingsTable table)
    {
        table.AllowOnly(Keys);
        return new()
        {
            Location = table.Location,
            Pose = table["pose"]?.Choice(Enum.GetValues<CalibrationPose>(), Name) ?? default,
            Held = table["start_s"] is null && table["end_s"] is null ? null : ReadHeld(table),
            File = table["file"]?.FilePath(),
        };
    }

    private static TimeRange ReadHeld(SettingsTable table)
    {
        var start = table.Require("start_s", "0.5").Number(0, Limits.TakeSeconds);
        var end = table.Require("end_s", "2.0");
        return end.Number(0, Limits.TakeSeconds) > start
            ? new(start, end.Number())
            : throw end.Fault(
                Invariant($"end_s = {end.Number()} is not after start_s = {start}."),
                "Give the time when the pose ends.");
    }
}
