using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reads one <c>[[subjects]]</c> table.</summary>
internal static class SubjectTable
{
    public const double ShortestMeters = 0.7;
    public const double TallestMeters = 2.5;

    private const double UsualMeters = 1.7;

    private static readonly string[] Keys = ["id", "height_m", "lengths_m", "smpl"];
    private static readonly string[] LengthKeys = ["thigh", "shank", "upper_arm", "forearm", "hip_width", "shoulder_width", "trunk"];
    private static readonly (string Name, double Meters)[] OtherUnits = [("centimetres", 0.01), ("millimetres", 0.001), ("inches", 0.0254)];

    public static SubjectSettings Read(SettingsTable table, Func<Func<SmplMeasures>, SmplMeasures> carry)
    {
        table.AllowOnly(Keys);
        var id = Ids.Read(table, "anna");
        if (table["smpl"] is { } smpl)
            return FromModel(table, id, SmplModel.Read(smpl.Table(), carry));
        var height = table["height_m"] is { } given
            ? ReadMeters(given, ShortestMeters, TallestMeters, "a person's height")
            : UsualMeters;
        return new()
        {
            Location = table.Location,
            Id = id,
            HeightMeters = height,
            IsHeightGiven = table["height_m"] is not null,
            Lengths = table["lengths_m"] is { } lengths ? ReadLengths(lengths.Table(), height) : new(),
        };
    }

    /// <summary>The line that gives these lengths, or an empty one if there are none.</summary>
    public static string LengthsLine(MeasuredLengths lengths)
    {
        var given = LengthKeys.Zip(lengths.InOrder())
            .Where(pair => pair.Second is not null)
            .Select(pair => Invariant($"{pair.First} = {pair.Second:F4}"));
        return given.Any() ? $"lengths_m = {{ {string.Join(", ", given)} }}" : "";
    }

    private static SubjectSettings FromModel(SettingsTable table, string id, SmplBody model)
    {
        table.Forbid("the SMPL model gives the lengths", "lengths_m");
        var height = model.Proportions.HeightMeters;
        if (table["height_m"] is { } given && Math.Abs(given.Number() - height) > 0.05 * height)
            throw given.Fault(Invariant($"With these betas the SMPL model is {height:0.00} m tall."), "Correct them, or remove height_m.");
        return new() { Location = table.Location, Id = id, HeightMeters = height, Lengths = model.Proportions.Lengths(), Smpl = model };
    }

    private static MeasuredLengths ReadLengths(SettingsTable table, double heightMeters)
    {
        table.AllowOnly(LengthKeys);
        var usual = Proportions.FromHeight(heightMeters);
        double? Read(string key, double usualMeters) => table[key] is { } setting
            ? ReadMeters(setting, 0.5 * usualMeters, 1.7 * usualMeters, Invariant($"between joint centres at a height of {heightMeters} m"))
            : null;

        var hip = usual.RestPosition(Joint.LeftHip);
        var shoulder = usual.RestPosition(Joint.LeftShoulder);
        return new()
        {
            Thigh = Read("thigh", usual[Joint.LeftKnee].Length),
            Shank = Read("shank", usual[Joint.LeftAnkle].Length),
            UpperArm = Read("upper_arm", usual[Joint.LeftElbow].Length),
            Forearm = Read("forearm", usual[Joint.LeftWrist].Length),
            HipWidth = Read("hip_width", 2 * hip.X),
            ShoulderWidth = Read("shoulder_width", 2 * shoulder.X),
            Trunk = Read("trunk", shoulder.Y - hip.Y),
        };
    }

    private static double ReadMeters(Setting setting, double lowest, double highest, string meaning)
    {
        var key = setting.Key;
        var value = setting.Number();
        if (value >= lowest && value <= highest)
            return value;

        // A value may fit several units. The one that puts it nearest the middle of the range is the likeliest.
        var unit = OtherUnits.MinBy(unit => Math.Abs(value * unit.Meters - (lowest + highest) / 2));
        var meters = value * unit.Meters;
        throw meters >= lowest && meters <= highest
            ? setting.Fault(Invariant($"{key} = {value} looks like {unit.Name}."), Invariant($"Give it in metres: {key} = {meters:0.###}."))
            : setting.Fault(
                Invariant($"{key} = {value} is not plausible in metres."), Invariant($"Give {lowest:0.##} to {highest:0.##} ({meaning})."));
    }
}
