using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// A commented <c>study.toml</c> for a tree of exports. Each set of sensors is drafted as a session from one of its
/// trials, and that trial's files are then made patterns.
/// </summary>
internal sealed partial class StudyDraft
{
    private const int MostTries = 3;
    private const int LargestListBytes = 64 * 1024;

    private readonly Study study;
    private readonly List<Trial> snapshots;
    private readonly HashSet<string> sensorFiles;
    private readonly HashSet<string> patterns = [];
    private readonly HashSet<string> ids = [];
    private readonly List<string> notes = [];
    private readonly List<string> lines = [];

    public StudyDraft(Study study)
    {
        this.study = study;
        var undescribed = study.Trials.Where(trial => trial is { Fault: not null, Sources.Count: > 0 }).ToList();
        snapshots = undescribed.FindAll(IsSnapshot);
        Trials = [.. undescribed.Except(snapshots)];
        sensorFiles = [.. undescribed.SelectMany(trial => trial.Sources.Values)];
    }

    /// <summary>The exports that no settings describe yet.</summary>
    public IReadOnlyList<Trial> Trials { get; }

    /// <summary>Whether the trials are too many to be the people of one recording.</summary>
    public bool IsPlainlyStudy =>
        Trials.SelectMany(trial => trial.Sources.Keys)
            .CountBy(pattern => pattern).Any(count => count.Value > Limits.Subjects);

    /// <param name="ask">Puts a question to the user. Null is no answer.</param>
    public SessionDraft Make(Func<string, string?> ask)
    {
        if (Trials.Count == 0)
        {
            throw new InputException(
                new(study.Root),
                "No sensor files were found here that lack a session file or settings.",
                "'viplive batch' takes session files and recordings as they are. docs/importing.md lists the formats.");
        }

        var text = new DraftText();
        text.Comment($"Written by 'viplive init'. Replace every \"{Blanks.Mark}\", and look over the guesses.");
        text.Comment($"'viplive batch' uses it for all below. A {StudySettings.FileName} further down overrides it.");
        text.Number("format", SessionFile.Format);
        text.Number("rate_hz", 60, "Poses a second. The sensors may run at another rate.");
        text.Comment("Static trials have names such as static, calib or t-pose. For others: static = [\"rest*\"]");
        var ignored = snapshots.Select(trial => Path.GetFileName(trial.Sources.Values.First())).Distinct().ToList();
        notes.AddRange(ignored.Select(
            name => DraftText.OneLine($"{name} has one row, which is too few for a static trial. It is ignored.")));
        text.List("ignore", ignored, "Files and folders that are no trials, such as \"practice*\".");
        WriteSubjects(text, ask);

        Dictionary<string, int> tries = [];

        // Most is learned from a trial with every sensor, much motion and a video.
        foreach (var trial in Trials
            .OrderByDescending(trial => trial.Sources.Count)
            .ThenBy(trial => StaticTrials.IsNamedSo($"{trial.Title} {trial.Stem}"))
            .ThenByDescending(trial => OwnFiles(trial).Where(File.Exists).Sum(path => new FileInfo(path).Length)))
        {
            // Where one trial's file is damaged, another's may do.
            var wanted = trial.Sources.Keys.Except(patterns).ToList();
            wanted.ForEach(pattern => tries[pattern] = tries.GetValueOrDefault(pattern) + 1);
            if (wanted.TrueForAll(pattern => tries[pattern] > MostTries))
                continue;

            // The heights have been asked for.
            WriteSensors(trial, question =>
                question.StartsWith(SessionDraft.HeightQuestion, StringComparison.Ordinal) ? null : ask(question));
        }

        var blanks = lines.Select(line => Line().Match(line)).Where(line => line.Groups["value"].Value == Blanks.Mark);
        return new(
            $"{text}{string.Join('\n', lines)}\n",
            lines.Count(line => line == "[[imus]]"),
            lines.Count(line => line == "[[cameras]]"),
            [.. text.BlankKeys, .. blanks.Select(line => line.Groups["key"].Value)],
            [.. notes.Distinct()]);
    }

    /// <summary>OpenSense keeps the placement as one row.</summary>
    private static bool IsSnapshot(Trial trial) =>
        trial.Sources.Values.ToList() is [var path] && new FileInfo(path).Length < LargestListBytes
        && ExportFinder.TryOpen(path)?.AllRows.ToList() is { Count: > 1 } sensors
        && sensors.TrueForAll(rows => rows.Count == 1);

    /// <summary>Keeps what names the camera. An only camera's file may be called anything.</summary>
    private static (string Pattern, string Id) CameraPattern(string path, bool isAlone)
    {
        var name = Path.GetFileName(path);
        var word = CameraWord().Match(name);
        return !word.Success ? (isAlone && File.Exists(path) ? $"*{Path.GetExtension(name)}" : name, "camera")
            : File.Exists(path) ? ($"*{word.Value}*{Path.GetExtension(name)}", word.Value)
            : ($"*{name[word.Index..]}", word.Value);
    }

    private void WriteSubjects(DraftText text, Func<string, string?> ask)
    {
        // Folders that share no sensor are hardly one person's trials.
        var unnamed = Trials.Where(trial => NameWords.Athlete(trial) is null).ToList();
        var areApart = unnamed.Exists(trial => !trial.Sources.Keys.Any(unnamed[0].Sources.ContainsKey));
        foreach (var id in Trials
            .Select(trial => NameWords.IdOf(NameWords.Athlete(trial) ?? (areApart ? trial.Title.Split('/')[0] : null)))
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .OrderBy(id => id == NameWords.Anybody ? "" : id, NameWords.Order))
        {
            text.Table("[[subjects]]");
            if (id == NameWords.Anybody)
                text.Comment("With no id, this is for everybody. Give each athlete an id that their paths have.");
            else
                text.Text("id", id, "For the trials that have this in their paths.");
            SessionDraft.WriteHeight(text, id, ask);
        }
    }

    /// <summary>Its sensors' files, and what else lies with them and is for no other trial.</summary>
    private IEnumerable<string> OwnFiles(Trial trial) =>
        trial.Sources.Values.Concat(trial.Companions.Where(path => !sensorFiles.Contains(path)));

    private void WriteSensors(Trial trial, Func<string, string?> ask)
    {
        // A list of serial numbers and a cameras' calibration are kept once, further up.
        var shared = ExportFinder.Upwards(trial.Folder)
            .TakeWhile(study.Folders.ContainsKey)
            .Select(folder => study.Folders[folder])
            .SelectMany(folder => folder.Files.Concat(folder.Folders
                .SelectMany(below => study.Folders.GetValueOrDefault(below)?.Files ?? [])
                .Where(path => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))))
            .Where(path =>
                !sensorFiles.Contains(path) && new FileInfo(path) is { Exists: true, Length: < LargestListBytes });
        var own = OwnFiles(trial).ToHashSet();
        SessionDraft session;
        try
        {
            // A folder is named only if its files are not, as OpenPose's are not.
            var named = own.Where(
                path => !study.Folders.TryGetValue(path, out var folder) || folder is { Files: [], Folders: [] });
            session = SessionDraft.Make(study.Root, ask, [.. named.Union(shared)]);
        }
        catch (InputException fault)
        {
            FileLog.Shared.PassedOver(fault);
            notes.Add(DraftText.OneLine($"Nothing was drafted from {trial.Name}. {fault.Cause} {fault.Remedy}"));
            return;
        }

        notes.AddRange(session.Notes);
        var patternOf = trial.Sources.Where(source => !patterns.Contains(source.Key))
            .ToDictionary(source => source.Value, source => source.Key);
        lines.AddRange(
            "", DraftText.OneLine($"# Guessed from {trial.Name}. A * stands for what differs from trial to trial."));
        List<string> written = [];
        foreach (var table in session.Text.Split("\n\n").Select(table => table.TrimEnd('\n').Split('\n')))
        {
            string? Value(string key) => TomlFile.Parse(string.Join('\n', table.Skip(1)), "")[key]?.Value as string;
            var key = StudySettings.SensorLists
                .Where(sensors => table[0] == $"[[{sensors.List}]]")
                .SelectMany(sensors => sensors.SourceKeys)
                .FirstOrDefault(source => Value(source) is not null);
            var path = key is null ? "" : Path.GetFullPath(Value(key)!, study.Root);
            if (table[0] == "[calibration]" && !lines.Contains(table[0]))
            {
                Copy(table, new() { ["start_s"] = null, ["end_s"] = null });
            }
            else if (key == "file" && patternOf.TryGetValue(path, out var pattern))
            {
                var device =
                    Value("sensor") ?? (pattern is ['*', '.', ..] ? Value("id")! : FilePattern.DeviceIn(pattern));
                Copy(table, new() { ["id"] = DraftText.Id(device, ids), ["subject"] = null, [key] = pattern });
                written.Add(pattern);
            }
            else if (key is not (null or "file") && own.Contains(path)
                && CameraPattern(path, session.CameraCount == 1) is var camera && patterns.Add(camera.Pattern))
            {
                // A calibrated camera is known to its file by its id.
                var id = Value("calibration") is null ? camera.Id : Value("id")!;
                Copy(table, new() { ["id"] = DraftText.Id(id, ids), [key] = camera.Pattern });
            }
        }

        patterns.UnionWith(written);
    }

    /// <param name="changes">By key, the text in place of its value. Null leaves the line out.</param>
    private void Copy(string[] table, Dictionary<string, string?> changes)
    {
        lines.Add("");
        foreach (var line in table)
        {
            var key = Line().Match(line).Groups["key"].Value;
            if (!changes.TryGetValue(key, out var value))
                lines.Add(line);
            else if (value is not null)
                lines.Add($"{key} = {TomlFile.Quote(DraftText.OneLine(value))}");
        }
    }

    [GeneratedRegex("""^(?<key>\w+) = ("(?<value>[^"]*)")?""")]
    private static partial Regex Line();

    [GeneratedRegex("(?<![a-z])(cam(era)?[-_ ]?[0-9]+|front(al)?|back|rear|side|sagittal|left|right)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex CameraWord();
}
