using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The session of a session file or of exports, with what it inherits from the study's settings.</summary>
/// <param name="Table">As if one file had said it all. Each value still knows its own file and line.</param>
/// <param name="Warnings">About sensors that the settings expect, and the trial lacks.</param>
internal sealed record TrialSession(SettingsTable Table, Session Session, IReadOnlyList<string> Warnings)
{
    private const string Subjects = "subjects";

    public static TrialSession Load(Trial trial, StudySettings settings)
    {
        if (settings.Fault is { } fault)
            throw fault;
        var own = trial.File is { } path
            ? TomlFile.Parse(TextFile.ReadAll(path), path)
            : new SettingsTable("The trial", new(trial.Folder));
        string[] lists = [Subjects, .. StudySettings.SensorLists.Select(sensors => sensors.List)];
        var table = StudySettings.Merge("The file", [.. settings.Files, own], ["static", "ignore", .. lists]);
        List<string> warnings = [];
        var sensors = StudySettings.SensorLists.ToDictionary(
            sensors => sensors.List,
            sensors => trial.File is null
                ? Matched(trial, settings.Entries(sensors.List), sensors.List, sensors.SourceKeys, warnings)
                : Completed(own, settings.Entries(sensors.List), sensors.List, sensors.SourceKeys));
        var worn = sensors["imus"].Concat(sensors["trackers"]).Where(entry => entry["camera"] is null).ToList();
        var subjects = own[Subjects] is { } given
            ? [.. given.Tables().Select(entry => Complete(entry, trial, settings, isAlone: given.Tables().Count == 1))]
            : Wearers(worn, trial, settings, own.Location);
        if (subjects is [var only] && only["id"] is { } id && settings.Files.Count > 0)
            worn.FindAll(entry => entry["subject"] is null).ForEach(entry => entry.Add(id with { Key = "subject" }));

        foreach (var (list, entries) in sensors.Prepend(new(Subjects, subjects)))
            table.Add(new(list, own.Location, entries.ConvertAll(entry => new Setting(list, entry.Location, entry))));
        return new(table, SessionFile.WithSaved(SessionFile.Read(table, text: "")), warnings);
    }

    /// <summary>
    /// The entries whose patterns found a file in this trial, with that file in place of the pattern.
    /// </summary>
    private static List<SettingsTable> Matched(
        Trial trial, List<SettingsTable> entries, string list, string[] sourceKeys, List<string> warnings)
    {
        List<SettingsTable> matched = [];
        List<SettingsTable> missing = [];
        foreach (var entry in entries)
        {
            var source = sourceKeys.Select(key => entry[key]).OfType<Setting>().FirstOrDefault();
            if (source is null || !trial.Sources.TryGetValue(source.Text(), out var path))
            {
                missing.Add(entry);
                continue;
            }

            matched.Add(StudySettings.Merge($"[[{list}]]", [entry], source.Key));
            matched[^1].Add(source with { Value = path });
        }

        // The settings may list several sets of sensors, and a trial misses only those of the set that it mostly has.
        static object? SegmentOf(SettingsTable entry) => entry["segment"]?.Value;
        var unmeasured = missing.Where(
            entry => SegmentOf(entry) is { } segment && !matched.Select(SegmentOf).Contains(segment)).ToList();
        if (missing.Count < matched.Count)
        {
            warnings.AddRange(
                unmeasured.Select(entry => $"The sensor {StudySettings.IdOf(entry)} has no file in this trial."));
        }
        return matched;
    }

    /// <summary>A session file's own entries, with what they lack from the settings for the same sensor.</summary>
    private static List<SettingsTable> Completed(
        SettingsTable own, List<SettingsTable> entries, string list, string[] sourceKeys)
    {
        bool IsSame(SettingsTable general, SettingsTable entry) => SameId(general, StudySettings.IdOf(entry))
            || (Equals(general["sensor"]?.Value, entry["sensor"]?.Value)
                && sourceKeys.Any(key => general[key] is { } pattern
                && entry[key] is { } file && FilePattern.Match(pattern.Text(), file.FilePath()) is not null));
        return
        [
            .. from entry in own[list]?.Tables() ?? []
               let inherited = entries.Where(general => IsSame(general, entry))
                   .Select(general => StudySettings.Merge("", [general], [.. sourceKeys, "id"]))
               select StudySettings.Merge($"[[{list}]]", [.. inherited, entry]),
        ];
    }

    /// <summary>
    /// A session file may call its one subject anything, and still be the athlete whose folder it is in.
    /// </summary>
    private static SettingsTable Complete(SettingsTable subject, Trial trial, StudySettings settings, bool isAlone)
    {
        var id = StudySettings.IdOf(subject);
        var isListed = AllSubjects(settings).Any(entry => SameId(entry, id));
        var inherited = About(settings, isListed || !isAlone ? id : AthleteOf(trial, settings));
        return StudySettings.Merge("[[subjects]]", [.. inherited, subject]);
    }

    /// <summary>Those whom the sensors name, or else the athlete whose trial it is.</summary>
    private static List<SettingsTable> Wearers(
        List<SettingsTable> worn, Trial trial, StudySettings settings, SourceLocation location)
    {
        var named = worn.Select(entry => entry["subject"]?.Text().Trim()).OfType<string>()
            .Distinct(StringComparer.OrdinalIgnoreCase);
        List<SettingsTable> subjects = [];
        foreach (var id in named.DefaultIfEmpty(AthleteOf(trial, settings) ?? NameWords.IdOf(NameWords.Athlete(trial))))
        {
            if (About(settings, id) is not { Count: > 0 } entries)
            {
                throw new InputException(
                    location,
                    "No subject is given for this trial.",
                    $"Add [[subjects]] with id = {TomlFile.Quote(id)} and a height_m "
                        + $"to {trial.File ?? StudySettings.FileName}.");
            }

            subjects.Add(StudySettings.Merge("[[subjects]]", entries));
            if (subjects[^1]["id"] is null)
                subjects[^1].Add(new("id", subjects[^1].Location, id));
        }

        return subjects;
    }

    /// <summary>The id that the trial's path has, from the nearest file that lists it. Or a file's only id.</summary>
    private static string? AthleteOf(Trial trial, StudySettings settings)
    {
        foreach (var file in settings.Files.Reverse())
        {
            var folder = Path.GetDirectoryName(file.Location.Path)!;
            var below = Path.GetRelativePath(folder, trial.Folder).Replace(Path.DirectorySeparatorChar, '/');
            var path = $"{below}/{Path.GetFileNameWithoutExtension(trial.File)}/{trial.Stem}";
            var ids = (file[Subjects]?.Tables() ?? []).Select(StudySettings.IdOf).OfType<string>().ToList();
            var mentioned = path.Split('/')
                .Select(name => ids.Where(id => NameWords.Mentions(name, id)).MaxBy(id => id.Length))
                .FirstOrDefault(id => id is not null);
            if (mentioned is not null)
                return mentioned;

            if (ids is [var only] && file[Subjects]!.Tables().Count == 1 && !HasOthers(folder, only, path))
                return only;
        }

        return null;
    }

    /// <summary>
    /// Where the one who is listed has a folder, another is somebody else's. So is S03, where they are S02.
    /// </summary>
    private static bool HasOthers(string folder, string id, string path)
    {
        var near = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        return (Ids.IsFileName(id) && Directory.EnumerateDirectories(folder, id, near).Any())
            || (NameWords.Of(id) is [var code] && NameWords.Letters(code) is { Length: > 0 } letters && letters != code
                && NameWords.Of(path).Exists(word => word != letters && NameWords.Letters(word) == letters));
    }

    private static IEnumerable<SettingsTable> AllSubjects(StudySettings settings) =>
        settings.Files.SelectMany(file => file[Subjects]?.Tables() ?? []);

    /// <summary>An entry without an id is about everybody.</summary>
    private static List<SettingsTable> About(StudySettings settings, string? id) =>
        [.. AllSubjects(settings).Where(entry => entry["id"] is null || SameId(entry, id))];

    private static bool SameId(SettingsTable entry, string? id) =>
        id is not null && id.Equals(StudySettings.IdOf(entry), StringComparison.OrdinalIgnoreCase);
}
