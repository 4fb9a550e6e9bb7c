using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The <c>study.toml</c> files that hold for a folder: its own, and those of the folders above it.</summary>
internal sealed record StudySettings
{
    public const string FileName = "study.toml";

    /// <summary>The keys that a session file has too.</summary>
    public static readonly string[] SessionKeys = ["format", "rate_hz", "calibration"];

    /// <summary>The lists of sensors, each with the keys that may name its data.</summary>
    public static readonly (string List, string[] SourceKeys)[] SensorLists =
        [("imus", ["file"]), ("cameras", ["keypoints", "video"]), ("trackers", ["file"])];

    private static readonly string[] Keys =
        [.. SessionKeys, "static", "ignore", "subjects", .. SensorLists.Select(sensors => sensors.List)];

    /// <summary>The outermost first.</summary>
    public IReadOnlyList<SettingsTable> Files { get; private init; } = [];

    /// <summary>What is wrong with one of the files. No trial below it can be read.</summary>
    public InputException? Fault { get; private init; }

    /// <summary>The patterns of the static trials' names. Null if they are to be told by their words.</summary>
    public IReadOnlyList<string>? Static { get; private init; }

    /// <summary>The patterns whose files make a trial: the IMUs', or with no IMU the cameras'.</summary>
    public IReadOnlyList<string> LeadingPatterns { get; private init; } = [];

    /// <summary>The patterns whose files join a trial that has them.</summary>
    public IReadOnlyList<string> OtherPatterns { get; private init; } = [];

    private IReadOnlyList<string> Ignored { get; init; } = [];

    public static StudySettings Of(string folder) =>
        (Path.GetDirectoryName(folder) is { } parent ? Of(parent) : new()).Within(folder);

    /// <summary>One table with the keys of all. A later one wins, but a blank never does.</summary>
    public static SettingsTable Merge(string title, IReadOnlyList<SettingsTable> tables, params string[] leftOut)
    {
        var merged = new SettingsTable(title, tables[^1].Location);
        var keys = tables.SelectMany(table => table.Keys).Except(leftOut, StringComparer.OrdinalIgnoreCase);
        foreach (var given in keys.Select(key => tables.Select(table => table[key]).OfType<Setting>().ToList()))
        {
            var last = given.FindLast(setting => setting.Value is not Blanks.Mark) ?? given[^1];
            merged.Add(given.TrueForAll(setting => setting.Value is SettingsTable)
                ? last with { Value = Merge($"[{last.Key}]", given.ConvertAll(setting => setting.Table())) }
                : last);
        }

        return merged;
    }

    public static string? IdOf(SettingsTable entry) => entry["id"]?.Text().Trim();

    /// <summary>The settings of a folder within this one.</summary>
    public StudySettings Within(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (Fault is not null || !File.Exists(path))
            return this;
        try
        {
            var file = TomlFile.Parse(TextFile.ReadAll(path), path);
            file.AllowOnly(Keys);
            var settings = this with
            {
                Files = [.. Files, file],
                Static = file["static"] is { } named ? Patterns(named) : Static,
                Ignored = [.. Ignored, .. file["ignore"] is { } ignored ? Patterns(ignored) : []],
            };
            var patterns = Array.ConvertAll(SensorLists, sensors => settings.Entries(sensors.List)
                .SelectMany(entry => sensors.SourceKeys.Select(key => entry[key]?.Text()).OfType<string>())
                .Distinct()
                .ToList());
            var leading = patterns[0].Count > 0 ? patterns[0] : patterns[1];
            return settings with
            {
                LeadingPatterns = leading,
                OtherPatterns = [.. patterns.SelectMany(own => own).Except(leading)],
            };
        }
        catch (InputException fault)
        {
            return this with { Fault = fault };
        }
    }

    public bool Ignores(string path) => Ignored.Any(pattern => FilePattern.Match(pattern, path) is not null);

    /// <summary>The entries of a list of sensors, with those of one id merged.</summary>
    public List<SettingsTable> Entries(string list) =>
    [
        .. Files.SelectMany(file => file[list]?.Tables() ?? [])
            .GroupBy(entry => Ids.Read(entry, "pelvis"), StringComparer.OrdinalIgnoreCase)
            .Select(same => Merge($"[[{list}]]", [.. same])),
    ];

    private static string[] Patterns(Setting setting) =>
        setting.Value is string ? [setting.Text()] : [.. setting.Items().Select(item => item.Text())];
}
