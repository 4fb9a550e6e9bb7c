using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>A sensor that was found in a folder.</summary>
/// <param name="Name">Its column, or the name of its file or folder.</param>
/// <param name="Settings">The keys that say how to read it.</param>
internal sealed record FoundSensor(string Name, ImuSettings Settings, ImuSample[] Samples)
{
    /// <summary>What the user named the device.</summary>
    public string? Tag { get; init; }

    /// <summary>Whether its rate is unknown, so that the times of its samples are only in proportion.</summary>
    public bool LacksRate { get; init; }

    public Segment? Segment { get; init; }

    /// <summary>Where the segment was learned, as a sentence.</summary>
    public string SegmentSource { get; init; } = "From its name.";
}

/// <summary>Everything in a folder and the folders below it that a session could name.</summary>
internal sealed class FolderSurvey
{
    private const int DeepestFolder = 3;
    private const int MostFiles = 2000;
    private const double StandInRateHz = 100;

    private static readonly string[] VideoEndings = [".mp4", ".mov", ".avi", ".mkv", ".webm", ".m4v"];
    private static readonly EnumerationOptions Visible = new();

    private readonly ImuImport import;
    private readonly List<string> smallTexts = [];
    private int fileCount;

    public FolderSurvey(string folder)
    {
        Folder = folder;
        import = new([], Notes);
        Visit(folder, 0);
        import.AlignClocks();
        foreach (var path in smallTexts.TakeWhile(_ => Sensors.Exists(sensor => sensor.Segment is null)))
            Attempt(path, () => SensorMapping.Apply(path, Sensors));
    }

    public string Folder { get; }
    public List<FoundSensor> Sensors { get; } = [];

    /// <summary>JSON Lines files and OpenPose folders, each with the layouts that fit it.</summary>
    public List<(string Path, IReadOnlyList<KeypointLayout> Layouts)> Keypoints { get; } = [];

    public List<string> Videos { get; } = [];

    /// <summary>The cameras' names in every Calib.toml.</summary>
    public List<(string Path, string Table)> Calibrations { get; } = [];

    /// <summary>What was left out or assumed.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>A path as the session file spells it.</summary>
    public string Relative(string path) => Path.GetRelativePath(Folder, path).Replace(Path.DirectorySeparatorChar, '/');

    private static bool HoldsOrientation(FileHead head) => ImuFormat.Recognize(head) is not null
        && (!XImu3Reader.Recognizes(head) || XImu3Reader.HoldsOrientation(head))
        && (!OpenSenseReader.Recognizes(head) || OpenSenseReader.HoldsOrientation(head));

    /// <summary>Null for a file that is not text.</summary>
    private static FileHead? TryReadHead(string path)
    {
        try
        {
            return new FileInfo(path).Length > 0 && FileHead.Read(path) is { IsText: true } head ? head : null;
        }
        catch (InputException error)
        {
            FileLog.Shared.PassedOver(error);
            return null;
        }
    }

    private void Visit(string folder, int depth)
    {
        var hasPictures = false;
        foreach (var path in Directory.EnumerateFiles(folder, "*", Visible).Order(StringComparer.Ordinal))
        {
            if (hasPictures && path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
                continue;
            if (++fileCount > MostFiles)
            {
                throw new InputException(
                    new(Folder), Invariant($"This holds over {MostFiles} files."), "Give one recording's folder.");
            }
            Attempt(path, () => hasPictures |= Examine(path));
        }

        if (depth < DeepestFolder)
        {
            foreach (var below in Directory.EnumerateDirectories(folder, "*", Visible).Order(StringComparer.Ordinal))
                Visit(below, depth + 1);
        }
    }

    // One file that cannot be read should not keep the user from a session with the rest.
    private void Attempt(string path, Action read)
    {
        try
        {
            read();
        }
        catch (InputException error)
        {
            FileLog.Shared.PassedOver(error);
            var line = error.Location.Line > 0 ? Invariant($", line {error.Location.Line}") : "";
            var note = $"Left out {Relative(error.Location.Path ?? path)}{line}: {error.Cause} {error.Remedy}";
            if (!Notes.Contains(note))
                Notes.Add(note);
        }
    }

    /// <returns>Whether it is one of a folder's OpenPose files.</returns>
    private bool Examine(string path)
    {
        var ending = Path.GetExtension(path).ToLowerInvariant();
        if (VideoEndings.Contains(ending))
        {
            // An overlay is a copy of another camera's video.
            if (!path.EndsWith(".overlay.mp4", StringComparison.OrdinalIgnoreCase))
                Videos.Add(path);
            return false;
        }

        var head = TryReadHead(path);
        bool Mentions(string text) =>
            head?.Lines.Any(line => line.Contains(text, StringComparison.OrdinalIgnoreCase)) == true;
        if (ending == ".json" && Mentions("\"people\"") && !Mentions("\"time\""))
        {
            var folder = Path.GetDirectoryName(path)!;
            Attempt(path, () =>
                Keypoints.AddRange(OpenPoseFolder.Find(folder) is { } found ? [(folder, found.FittingLayouts())] : []));
            return true;
        }

        // Notes and scripts speak of "people" too.
        if (Mentions("\"people\"")
            && (ending is ".json" or ".jsonl" || head!.Lines.Any(line => line.TrimStart().StartsWith('{'))))
        {
            using var file = TextFile.Open(path);
            Keypoints.Add((path, KeypointLinesReader.FittingLayouts(file)));
        }
        else if (ending == ".mtb" || (head is not null && HoldsOrientation(head)))
        {
            AddSensors(path);
        }
        else if (ending == ".toml")
        {
            var tables = Mentions("matrix")
                ? CameraCalibrationFile.CameraNames(TomlFile.Parse(TextFile.ReadAll(path), path))
                : [];
            Calibrations.AddRange(tables.Select(table => (path, table)));
        }
        else if (head is not null && new FileInfo(path).Length < Limits.SettingsFileCharacters)
        {
            smallTexts.Add(path);
        }

        return false;
    }

    private void AddSensors(string path)
    {
        var settings = new ImuSettings { Id = Path.GetFileNameWithoutExtension(path), File = path };
        ImuFile file;
        try
        {
            file = import.Open(settings);
        }
        catch (InputException error) when (error.Cause == MTManagerReader.NoRate)
        {
            file = import.Open(settings = settings with { FileRateHz = StandInRateHz });
        }

        foreach (var column in file.Sensors)
        {
            var name = column.Length > 0 ? column
                : file.IsNamedByFolder ? Path.GetFileName(Path.GetDirectoryName(path))!
                : settings.Id;
            var own = settings with
            {
                Id = name,
                Sensor = column.Length > 0 ? column : null,
                IsWorldYUp = file.IsYUp ? true : null,
            };
            Attempt(path, () => Sensors.Add(new(name, own, import.Read(own))
            {
                Tag = file.Tag,
                LacksRate = own.FileRateHz is not null,
                Segment = SegmentNames.Guess(name) ?? SegmentNames.Guess(file.Tag ?? ""),
            }));
        }
    }
}
