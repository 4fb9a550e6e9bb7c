using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Files that appear in a folder together or not at all. They are written to a hidden folder inside it and moved into place by
/// <see cref="Commit"/>. Without a commit the folder is left as it was found. Files of other names are never touched.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const string StagingPrefix = ".partial-";

    private readonly string staging;
    private readonly List<string> createdFolders = [];
    private readonly List<string> retired = [];
    private readonly List<(string Staged, string Target, IDisposable Writer)> files = [];

    public StagedFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException(default, "The output folder's name is empty.", "Name a folder.");

        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        staging = Path.Combine(Root, $"{StagingPrefix}{Path.GetRandomFileName()}");
        Attempt(Root, () => CreateFolder(staging));
    }

    public string Root { get; }

    /// <summary>Removes what a writer that was killed has staged, and then the folders that are empty.</summary>
    public static void RemoveLeftovers(string folder) => Tidy(() =>
    {
        foreach (var staged in Directory.GetDirectories(folder, $"{StagingPrefix}*"))
            Directory.Delete(staged, recursive: true);
        foreach (var made in Directory.GetDirectories(folder, "*", SearchOption.AllDirectories).OrderDescending(StringComparer.Ordinal))
            Tidy(() => Directory.Delete(made));
        Directory.Delete(folder);
    });

    /// <summary>A UTF-8 file with line feeds. This folder closes it.</summary>
    public TextWriter CreateText(string relativePath) => Stage(relativePath, stream => CsvText.Writer(stream, leaveOpen: false));

    /// <summary>A binary file. This folder closes it.</summary>
    public Stream Create(string relativePath) => Stage(relativePath, stream => stream);

    /// <summary>Has the commit delete a file of an earlier result, which would be wrong beside this one.</summary>
    public void Retire(string relativePath) => retired.Add(Path.GetFullPath(relativePath, Root));

    public void Commit()
    {
        foreach (var file in files)
            Attempt(file.Target, file.Writer.Dispose);

        var moved = 0;
        try
        {
            for (; moved < files.Count; moved++)
                Attempt(files[moved].Target, () => MoveIn(files[moved].Staged, files[moved].Target));
        }
        catch (InputException)
        {
            // Say a spreadsheet holds the second file open: the first must not stay new beside it.
            foreach (var (staged, target, _) in files.Take(moved))
            {
                if (File.Exists(Earlier(staged)))
                    File.Move(Earlier(staged), target, overwrite: true);
                else
                    File.Delete(target);
            }

            throw;
        }

        foreach (var path in retired.Where(File.Exists))
            Attempt(path, () => File.Delete(path));
    }

    public void Dispose()
    {
        foreach (var file in files)
            Tidy(file.Writer.Dispose);
        Tidy(() => Directory.Delete(staging, recursive: true));

        // Only the empty ones go, which after a commit is none.
        foreach (var folder in Enumerable.Reverse(createdFolders))
            Tidy(() => Directory.Delete(folder));
    }

    private static string Earlier(string staged) => staged + ".earlier";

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
                "Choose a folder that you may write to and that has room, and close programs that hold its files open.");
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
        }
    }

    private T Stage<T>(string relativePath, Func<Stream, T> open)
        where T : IDisposable
    {
        var target = Path.GetFullPath(relativePath, Root);
        var inside = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        var isTaken = files.Exists(file => file.Target.Equals(target, StringComparison.OrdinalIgnoreCase));
        if (isTaken || !target.StartsWith(inside, StringComparison.Ordinal))
            throw new ArgumentException($"{relativePath} leaves the folder, or is written twice.", nameof(relativePath));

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
