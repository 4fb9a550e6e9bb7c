using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Sorts a study's data files into trials. Sensors' files that the settings do not name make trials too, with a fault,
/// so that none is passed over in silence.
/// </summary>
internal sealed class ExportFinder(Study study)
{
    private readonly IReadOnlyDictionary<string, StudyFolder> folders = study.Folders;

    /// <summary>A folder, and those above it.</summary>
    public static IEnumerable<string> Upwards(string? folder) =>
        folder is null ? [] : Upwards(Path.GetDirectoryName(folder)).Prepend(folder);

    /// <summary>Null if it has a fault, which is for its trial to report.</summary>
    public static ImuFile? TryOpen(string path) =>
        Study.Attempt(() => new ImuImport([], []).Open(new() { Id = "", File = path }));

    public IEnumerable<Trial> Find()
    {
        var byFolder = folders.Values.AsParallel().AsOrdered().SelectMany(Matches).ToList()
            .Where(match => folders.ContainsKey(match.Folder))
            .GroupBy(match => match.Folder)
            .ToList();
        var foldersBelow =
            byFolder.SelectMany(matches => Upwards(matches.Key)).CountBy(folder => folder).ToDictionary();
        foreach (var matches in byFolder)
        {
            // The trial's own folder is walk, where its sensors' files are in walk/imu.
            var home = Upwards(matches.Key).First(folder => folder == study.Root
                || !NameWords.IsFiller(Path.GetFileName(folder)) || foldersBelow[Path.GetDirectoryName(folder)!] > 1);
            var groups = Split([.. matches]);
            foreach (var group in groups)
                yield return Describe(group, home, isAlone: groups.Count == 1);
        }
    }

    /// <summary>A folder is one trial, unless it has some sensor's file twice. Then the files' stems tell.</summary>
    private static List<List<FileMatch>> Split(List<FileMatch> matches)
    {
        if (matches.DistinctBy(match => match.Pattern).Count() == matches.Count)
            return [matches];
        List<List<FileMatch>> groups = [];
        foreach (var match in matches.OrderBy(match => match.Stem, StringComparer.OrdinalIgnoreCase))
        {
            if (groups is [.., var last] && FilePattern.IsSameTrial(last[0].Stem, match.Stem)
                && !last.Exists(other => other.Pattern == match.Pattern))
            {
                last.Add(match);
            }
            else
            {
                groups.Add([match]);
            }
        }

        return groups;
    }

    private static IEnumerable<FileMatch> Matches(StudyFolder folder)
    {
        List<FileMatch> matches = [];
        List<string> others = [];
        foreach (var path in folder.Files.Concat(folder.Folders))
        {
            // A pattern such as *.csv also fits the lab's notes.
            var named = folder.Settings.LeadingPatterns
                .Select(pattern => FilePattern.Match(pattern, path))
                .OfType<FileMatch>()
                .Where(match => match.Pattern is not ['*', '.', ..] || IsSensorFile(path))
                .ToList();
            matches.AddRange(named);
            if (named.Count == 0 && !folder.IsSessions && IsSensorFile(path))
                others.Add(path);
        }

        // MT Manager's log stays beside what was exported from it.
        static bool IsLog(string path) => path.EndsWith(".mtb", StringComparison.OrdinalIgnoreCase);
        if (matches.Count > 0 || !others.TrueForAll(IsLog))
            others.RemoveAll(IsLog);
        return matches.Concat(
            others.Select(path => FilePattern.Match(FilePattern.Guess(path), path)).OfType<FileMatch>());
    }

    /// <summary>A table with positions is a tracker's.</summary>
    private static bool IsSensorFile(string path) =>
        new FileInfo(path) is { Exists: true, Length: > 0 } && Study.Attempt(() => FileHead.Read(path)) is { } head
        && !head.HasAll("x", "y", "z", "qw")
        && (ImuFormat.Recognize(head)?.Leads(head)
            ?? (head.IsText && Study.Attempt(() => ColumnGuess.Make(head)) is [_, ..]));

    private Trial Describe(List<FileMatch> group, string home, bool isAlone)
    {
        var settings = folders[group[0].Folder].Settings;
        var stem = group.TrueForAll(match => FilePattern.IsSameTrial(match.Stem, group[0].Stem)) ? group[0].Stem : "";
        var isOneFile = group is [{ Stem: not "" }];
        var name = study.NameOf(isOneFile ? group[0].Path : isAlone ? home : Path.Combine(home, stem));
        var sources = group.ToDictionary(match => match.Pattern, match => match.Path);
        bool IsOwn(string path) => !path.EndsWith(".overlay.mp4", StringComparison.OrdinalIgnoreCase)
            && (isAlone || NameWords.Mentions(
                Path.GetRelativePath(home, path).Replace(Path.DirectorySeparatorChar, '/'), stem));
        string? fault = null;
        foreach (var pattern in settings.OtherPatterns)
        {
            var found = Below(home).Select(path => FilePattern.Match(pattern, path)).OfType<FileMatch>()
                .Where(match => IsOwn(match.Path))
                .ToList();
            if (found is [var first, var second, ..])
                fault = $"Both {study.NameOf(first.Path)} and {study.NameOf(second.Path)} fit {pattern}. Narrow it.";
            else if (found is [var only])
                sources[pattern] = only.Path;
        }

        if (settings.Fault is null && !settings.LeadingPatterns.Any(sources.ContainsKey))
        {
            fault = $"No settings say where {Spelling.Quote(Path.GetFileName(group[0].Path))} was worn. "
                + (settings.Files.Count == 0
                    ? "Run 'viplive init --study' on the study's folder."
                    : $"Add [[imus]] with file = {TomlFile.Quote(group[0].Pattern)} to {StudySettings.FileName}, "
                        + "or list it under ignore.");
        }

        return new(name, TrialKind.Exports, group[0].Folder)
        {
            Title = isOneFile ? study.TitleOf(group[0].Path) : name,
            Stem = stem,
            Sources = sources,
            Companions = Below(home).Where(IsOwn),
            Fault = fault,
        };
    }

    private IEnumerable<string> Below(string folder) => folders.TryGetValue(folder, out var listed)
        ? listed.Files.Concat(listed.Folders).Concat(listed.Folders.SelectMany(Below))
        : [];
}
