using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The trials in a tree of folders. docs/studies.md has the rules.</summary>
internal sealed class Study
{
    /// <summary>The folder in a batch's results that holds its state. Such results are no part of any study.</summary>
    public const string StateFolder = ".batch";

    private const int FewestPictures = 20;
    private const int MostEntries = 200_000;

    private static readonly EnumerationOptions Visible = new() { IgnoreInaccessible = false };

    private readonly Dictionary<string, StudyFolder> folders = [];
    private readonly List<Trial> trials = [];
    private readonly CancellationToken cancellation;
    private int entryCount;

    public Study(string folder, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                new(folder), "This is not a folder.", "Give the folder that holds the study's trials.");
        }
        this.cancellation = cancellation;
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        Visit(Root, StudySettings.Of(Root), isSessions: false, []);
        var exports = new ExportFinder(this).Find().ToList();
        var named = exports.Count > 0 ? trials.SelectMany(FilesNamedBy).ToHashSet() : [];
        trials.AddRange(exports.Where(trial => !trial.Sources.Values.Any(named.Contains)));
        var names = new HashSet<string>();
        Trials = [.. trials.OrderBy(trial => trial.Name, NameWords.Order)
            .Select(trial => trial with { Name = Unique(trial.Name, names) })];
    }

    public string Root { get; }

    /// <summary>In the order of their names.</summary>
    public IReadOnlyList<Trial> Trials { get; }

    /// <summary>By their full paths.</summary>
    public IReadOnlyDictionary<string, StudyFolder> Folders => folders;

    /// <summary>Null if the input has a fault. That is for its trial to report, and must not end the search.</summary>
    public static T? Attempt<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            FileLog.Shared.PassedOver(error);
            return null;
        }
    }

    /// <summary>A name that is not among those taken, and joins them.</summary>
    public static string Unique(string name, HashSet<string> taken) => Enumerable.Range(1, int.MaxValue)
        .Select(count => count == 1 ? name : FormattableString.Invariant($"{name}-{count}"))
        .First(taken.Add);

    public StudySettings SettingsOf(Trial trial) => folders[trial.Folder].Settings;

    /// <summary>A path under the study, with <c>/</c>. The study itself goes by its folder's name.</summary>
    public string NameOf(string path) =>
        path == Root
            ? Path.GetFileName(Root)
            : Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The title of a trial that is one file. One called <c>session.toml</c> goes by its folder.</summary>
    public string TitleOf(string path) =>
        NameOf(NameWords.IsFiller(Path.GetFileNameWithoutExtension(path))
            ? Path.GetDirectoryName(path)!
            : Path.ChangeExtension(path, null));

    /// <summary>
    /// Other programs' settings, lenses and saved calibrations are TOML too. A damaged file may be a session.
    /// </summary>
    private static bool IsSessionFile(string path) => TryParse(path) is not { Keys.Count: > 0 } file
        || (file["calibration_format"] is null
            && (file["subjects"] ?? file["imus"] ?? file["cameras"] ?? file["trackers"])?.Value is List<Setting>);

    private static SettingsTable? TryParse(string path) => Attempt(() => TomlFile.Parse(TextFile.ReadAll(path), path));

    private static bool Holds(string folder, string path) =>
        ExportFinder.Upwards(Path.TrimEndingDirectorySeparator(path))
            .Contains(Path.TrimEndingDirectorySeparator(folder));

    private static bool HoldsResults(DirectoryInfo folder) =>
        Directory.Exists(Path.Combine(folder.FullName, StateFolder))
            || File.Exists(Path.Combine(folder.FullName, ResultColumns.AssignmentsFile));

    /// <summary>Even a session with a mistake in it keeps its files from being taken for another trial.</summary>
    private static IEnumerable<string> FilesNamedBy(Trial trial) =>
        from file in new[] { trial.Kind == TrialKind.SessionFile ? TryParse(trial.File!) : null }
        from sensors in StudySettings.SensorLists
        from entry in file?[sensors.List]?.Value as List<Setting> ?? []
        from key in sensors.SourceKeys
        let path = (entry.Value as SettingsTable)?[key]?.Value as string
        where path?.Contains('\0') == false
        select Path.GetFullPath(path.Replace('\\', '/'), trial.Folder);

    /// <param name="isSessions">Whether a session file lies above it.</param>
    /// <param name="links">Where the links that led here point, so that a loop of them ends.</param>
    private void Visit(string folder, StudySettings settings, bool isSessions, string[] links)
    {
        cancellation.ThrowIfCancellationRequested();
        var entries = List(folder, settings);
        var files = entries.OfType<FileInfo>().Select(file => file.FullName).ToList();
        foreach (var path in files.Where(path => Path.GetFileName(path) != StudySettings.FileName))
        {
            TrialKind? kind = Path.GetExtension(path).ToLowerInvariant() switch
            {
                RecordingFolder.Extension => TrialKind.Recording,
                ".toml" when IsSessionFile(path) => TrialKind.SessionFile,
                _ => null,
            };
            if (kind is { } found)
                trials.Add(new(NameOf(path), found, folder) { File = path, Title = TitleOf(path) });
            isSessions |= kind == TrialKind.SessionFile;
        }

        // OpenPose fills a folder with a file for each picture, and settings name the folder.
        if (files.Count > FewestPictures && files.TrueForAll(path => Path.GetExtension(path) == ".json"))
            files.Clear();
        var below = entries.OfType<DirectoryInfo>().Where(inner => !HoldsResults(inner)).ToList();
        folders[folder] = new(folder, settings, isSessions, files, below.ConvertAll(inner => inner.FullName));
        foreach (var inner in below)
        {
            // What a link within the study leads to is found anyway, and one to a folder above it would loop.
            var target = Attempt(() => inner.ResolveLinkTarget(returnFinalTarget: true))?.FullName;
            if (target is null)
                Visit(inner.FullName, settings.Within(inner.FullName), isSessions, links);
            else if (!links.Contains(target) && !Holds(Root, target) && !Holds(target, Root))
                Visit(inner.FullName, settings.Within(inner.FullName), isSessions, [.. links, target]);
        }
    }

    private List<FileSystemInfo> List(string folder, StudySettings settings)
    {
        try
        {
            List<FileSystemInfo> entries =
            [
                .. new DirectoryInfo(folder).EnumerateFileSystemInfos("*", Visible)
                    .Where(entry => entry.Name is not ("__MACOSX" or ['.', ..] or ['~', '$', ..])
                        && !settings.Ignores(entry.FullName))
                    .OrderBy(entry => entry.Name, StringComparer.Ordinal),
            ];
            entryCount += entries.Count(entry => entry.Extension != ".json");
            return entryCount <= MostEntries
                ? entries
                : throw new InputException(
                    new(Root), $"This holds over {MostEntries} files.", "Give one study's folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            trials.Add(new(NameOf(folder), TrialKind.Exports, folder)
            {
                Title = NameOf(folder),
                Fault = $"This folder cannot be read: {error.Message}",
            });
            return [];
        }
    }
}

/// <summary>One folder of a study, with the full paths of what is in it.</summary>
/// <param name="IsSessions">Whether it has a session file, or lies below one.</param>
internal sealed record StudyFolder(
    string Path, StudySettings Settings, bool IsSessions, List<string> Files, List<string> Folders);
