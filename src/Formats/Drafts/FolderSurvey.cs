using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// Everything in a folder and the folders below it that a session could name, and why the rest is of no use.
/// </summary>
internal sealed class FolderSurvey
{
    private const int DeepestFolder = 3;
    private const int MostFiles = 2000;

    private static readonly EnumerationOptions Visible = new();

    private readonly SensorSurvey sensors;
    private readonly OrderedDictionary<string, string> passedOver = [];
    private int fileCount;

    /// <param name="only">Files and folders within it, for a recording that shares its folder with others.</param>
    public FolderSurvey(string folder, IReadOnlyCollection<string>? only = null)
    {
        Folder = folder;
        sensors = new(this);
        Cameras = new(this);
        if (only is null)
            Visit(folder, 0);
        else
            Visit(only.Where(File.Exists), only.Where(Directory.Exists), 0);
        sensors.Finish();
        Cameras.Finish();
    }

    public string Folder { get; }
    public List<FoundSensor> Sensors { get; } = [];
    public CameraSurvey Cameras { get; }

    /// <summary>What was assumed, and which files have a fault that left them out.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// The files that are sound but not used, by their <see cref="Relative"/> paths, each with the reason as a
    /// sentence.
    /// </summary>
    public IReadOnlyDictionary<string, string> PassedOver => passedOver;

    /// <summary>A path as the session file spells it.</summary>
    public string Relative(string path) => Path.GetRelativePath(Folder, path).Replace(Path.DirectorySeparatorChar, '/');

    public void PassOver(string path, string reason) => passedOver.TryAdd(Relative(path), reason);

    /// <summary>One file that cannot be read should not keep the user from a session with the rest.</summary>
    public void Attempt(string path, Action read)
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

    private void Visit(string folder, int depth) => Visit(
        Directory.EnumerateFiles(folder, "*", Visible), Directory.EnumerateDirectories(folder, "*", Visible), depth);

    private void Visit(IEnumerable<string> files, IEnumerable<string> folders, int depth)
    {
        var hasPictures = false;
        foreach (var path in files.Order(StringComparer.Ordinal))
        {
            if (hasPictures && path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
                continue;
            if (++fileCount > MostFiles)
            {
                throw new InputException(
                    new(Folder), Invariant($"This holds over {MostFiles} files."), "Give one recording's folder.");
            }

            Attempt(path, () =>
            {
                if (Cameras.ExamineVideo(path) || ReadHead(path) is not { } head)
                    return;
                hasPictures |= CameraSurvey.IsPicture(head);
                if (!Cameras.Examine(head))
                    sensors.Examine(head);
            });
        }

        foreach (var below in folders.Order(StringComparer.Ordinal))
        {
            if (depth < DeepestFolder)
                Visit(below, depth + 1);
            else
                PassOver(below, Invariant($"More than {DeepestFolder} folders down."));
        }
    }

    /// <summary>Null for a file that cannot be looked into.</summary>
    private FileHead? ReadHead(string path)
    {
        try
        {
            // A pipe has no length either, and would never end.
            if (new FileInfo(path).Length > 0)
                return FileHead.Read(path);
            PassOver(path, "Empty.");
        }
        catch (InputException error)
        {
            FileLog.Shared.PassedOver(error);
            PassOver(path, $"{error.Cause} {error.Remedy}");
        }

        return null;
    }
}
