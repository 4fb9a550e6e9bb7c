using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Files that appear in a folder together or not at all. They are written to a hidden folder inside it and moved into
/// place by <see cref="Commit"/>. Without a commit the folder is left as it was found. Files of other names are never
/// touched.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const string StagingPrefix = ".partial-";
    private const string EarlierSuffix = ".earlier";

    private readonly string staging;
    private readonly List<string> createdFolders = [];
    private readonly List<string> retired = [];
    private readonly List<(string Staged, string Target, IDisposable Writer)> files = [];
    private bool holdsEarlierFiles;

    public StagedFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException(default, "The output folder's name is empty.", "Name a folder.");

        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        staging = Path.Combine(Root, $"{StagingPrefix}{Path.GetRandomFileName()}");
        Attempt(Root, () => CreateFolder(staging));
    }

    public string Root { get; }

    /// <summary>Moves an earlier file back over its replacement, when a commit has failed part of the way.</summary>
    public Action<string, string> PutBack { get; init; } =
        (earlier, target) => File.Move(earlier, target, overwrite: true);

    /// <summary>Removes what a writer that was killed has staged.</summary>
    public static void RemoveStaged(string folder) => Tidy(() =>
    {
        foreach (var staged in Directory.Exists(folder) ? Directory.GetDirectories(folder, $"{StagingPrefix}*") : [])
        {
            // A commit that did not finish may have left the only copy of an earlier file there.
            if (Directory.GetFiles(staged, $"*{EarlierSuffix}").Length == 0)
                Directory.Delete(staged, recursive: true);
        }
    });

    /// <summary>Likewise, and then the folders that are empty.</summary>
    public static void RemoveLeftovers(string folder) => Tidy(() =>
    {
        RemoveStaged(folder);
        foreach (var made in Directory.GetDirectories(folder, "*", SearchOption.AllDirectories)
            .OrderDescending(StringComparer.Ordinal))
        {
            Tidy(() => Directory.Delete(made));
        }
        Directory.Delete(folder);
    });

    /// <summary>A UTF-8 file with line feeds. This folder closes it.</summary>
    public TextWriter CreateText(string relativePath) =>
        Stage(relativePath, stream => CsvText.Writer(stream, leaveOpen: false));

    /// <summary>A binary file. This folder closes it.</summary>
    public Stream Create(string relativePath) => Stage(relativePath, stream => stream);

    /// <summary>Has the commit delete a file of an earlier result, which would be wrong beside this one.</summary>
    public void Retire(string relativePath) => retired.Add(Path.GetFullPath(relativePath, Root));

    public void Commit()
    {
        foreach (var file in files)
            Attempt(file.Target, () => Close(file.Staged, file.Writer));

        var moved = 0;
        try
        {
            for (; moved < files.Count; moved++)
                Attempt(files[moved].Target, () => MoveIn(files[moved].Staged, files[moved].Target));
        }
        catch (InputException fault)
        {
            // Say a spreadsheet holds the second file open: the first must not stay new beside it.
            if (Undo(moved) is not { Count: > 0 } remedies)
                throw;
            throw new InputException(
                fault.Location, $"{fault.Cause} Part of the new result stays.", string.Join(' ', remedies), fault);
        }

        foreach (var path in retired.Where(File.Exists))
            Attempt(path, () => File.Delete(path));
    }

    public void Dispose()
    {
        foreach (var file in files)
            Tidy(file.Writer.Dispose);
        if (!holdsEarlierFiles)
            Tidy(() => Directory.Delete(staging, recursive: true));

        // Only the empty ones go, which after a commit is none.
        foreach (var folder in Enumerable.Reverse(createdFolders))
            Tidy(() => DeleteIfEmpty(folder));
    }

    private static void DeleteIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private static string Earlier(string staged) => staged + EarlierSuffix;

    /// <summary>
    /// A rename can reach the drive before the bytes do, and a power cut would then leave an empty file in place.
    /// </summary>
    private static void Close(string staged, IDisposable writer)
    {
        writer.Dispose();
        using var file = File.OpenHandle(staged, FileMode.Open, FileAccess.Write);
        RandomAccess.FlushToDisk(file);
    }

    private static void MoveIn(string staged, string target)
    {
        if (File.Exists(target))
            File.Replace(staged, target, Earlier(staged));
        else
            File.Move(staged, target);
    }

    private static void Attempt(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new(path),
                $"The result cannot be written here: {error.Message}",
                "Choose a folder that you may write to and that has room, and close programs that hold its files open.",
                error);
        }
    }

    private static void Tidy(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Tidying up must not hide the failure that led to it.
            FileLog.Shared.NotTidied(error);
        }
    }

    /// <summary>
    /// Takes back the first so many moves. Returns what the user must do about those that it could not.
    /// </summary>
    private List<string> Undo(int count)
    {
        List<string> remedies = [];
        foreach (var (staged, target, _) in files.Take(count))
        {
            var hadEarlier = File.Exists(Earlier(staged));
            try
            {
                if (hadEarlier)
                    PutBack(Earlier(staged), target);
                else
                    File.Delete(target);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                FileLog.Shared.NotRestored(target, error);
                holdsEarlierFiles |= hadEarlier;
                remedies.Add(hadEarlier ? $"Move {Earlier(staged)} back to {target}." : $"Delete {target}.");
            }
        }

        return remedies;
    }

    private T Stage<T>(string relativePath, Func<Stream, T> open)
        where T : IDisposable
    {
        var target = Path.GetFullPath(relativePath, Root);
        var inside = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        var isTaken = files.Exists(file => file.Target.Equals(target, StringComparison.OrdinalIgnoreCase));
        if (isTaken || !target.StartsWith(inside, StringComparison.Ordinal))
        {
            throw new ArgumentException(
                $"{relativePath} leaves the folder, or is written twice.", nameof(relativePath));
        }

        var staged = Path.Combine(staging, Path.GetRandomFileName());
        Attempt(target, () =>
        {
            CreateFolder(Path.GetDirectoryName(target)!);
            files.Add((staged, target, open(File.Create(staged))));
        });
        return (T)files[^1].Writer;
    }

    private void CreateFolder(string folder)
    {
        if (Directory.Exists(folder))
            return;

        if (Path.GetDirectoryName(folder) is { } parent)
            CreateFolder(parent);
        Directory.CreateDirectory(folder);
        createdFolders.Add(folder);
    }
}
