using System.Collections.Concurrent;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// The takes in the recordings folder, by name. A take is NAME.mcap or the folder NAME.import, and beside it lie
/// NAME.results and its kept videos. Every refusal is an <see cref="RpcException"/>. Safe for any thread.
/// </summary>
internal sealed class TakeLibrary(RecordingFolder folder, SessionSlot sessions, RefinementQueue? refinements)
{
    private readonly Lock changing = new();

    // The studio asks twice a second, and measuring an import walks all its files.
    private readonly ConcurrentDictionary<string, (DateTime Stamp, V1.RecordingFile File)> described = [];

    public RecordingFolder Folder => folder;

    public static string NameOf(string takePath) => Path.GetFileNameWithoutExtension(takePath);

    /// <summary>Newest first.</summary>
    public IReadOnlyList<DirectoryInfo> Imports() => Directory.Exists(folder.Root)
        ? [.. new DirectoryInfo(folder.Root).EnumerateDirectories($"*{ImportedFolder.Extension}")
            .OrderByDescending(import => import.LastWriteTimeUtc)]
        : [];

    public string Locate(string name) => Find(name)
        ?? throw Requests.Refusal(StatusCode.NotFound, $"There is no recording {Spelling.Quote(name)}.");

    /// <summary>The recorder itself refuses a name that another recording has.</summary>
    public string PathToRecord(string name) => Find(name) is { } path && ImportedFolder.IsOne(path)
        ? throw Taken(name)
        : RecordingPath(name);

    public void RequireNotRecording(string takePath)
    {
        if (sessions.Current?.RecordingPath == takePath)
            throw Requests.Refusal(StatusCode.FailedPrecondition, "This is still being recorded. Stop it first.");
    }

    public V1.RecordingFile Describe(FileSystemInfo take)
    {
        var refined = RecordingResults.RefinedFolder(take.FullName);
        var stamp = new[] { take.LastWriteTimeUtc, Directory.GetLastWriteTimeUtc(refined) }.Max();
        if (described.TryGetValue(take.FullName, out var known) && known.Stamp == stamp
            && (take is not FileInfo file || (ulong)file.Length == known.File.SizeBytes))
        {
            return known.File;
        }

        var message = new V1.RecordingFile
        {
            Name = NameOf(take.Name),
            SizeBytes = (ulong)((take as FileInfo)?.Length ?? ImportedFolder.SizeBytes(take.FullName)),
            ModifiedTime = Timestamp.FromDateTime(take.LastWriteTimeUtc),
        };
        if (DurationSeconds(take.FullName) is { } seconds)
            message.DurationSeconds = seconds;
        described[take.FullName] = (stamp, message);
        return message;
    }

    /// <summary>Moves a finished folder in, under this name or the first one like it that is free.</summary>
    public string Adopt(string stagedFolder, string name)
    {
        lock (changing)
        {
            var stem = NameOf(RecordingPath(name));
            var free = Enumerable.Range(1, int.MaxValue)
                .Select(
                    count => count == 1 ? stem : $"{stem[..Math.Min(stem.Length, Limits.IdCharacters - 8)]} {count}")
                .First(IsFree);
            var path = Path.ChangeExtension(RecordingPath(free), ImportedFolder.Extension);
            Directory.Move(stagedFolder, path);
            return path;
        }
    }

    public void Rename(string name, string newName) => Change(name, path =>
    {
        var before = NameOf(path);
        var after = NameOf(RecordingPath(newName));
        if (before == after)
            return;

        // Where letter case does not tell files apart, a take seems to hold its own new name.
        var isOwnName = after.Equals(before, StringComparison.OrdinalIgnoreCase)
            && !Directory.EnumerateFileSystemEntries(folder.Root).Any(other => NameOf(other) == after);
        if (!isOwnName && !IsFree(after))
            throw Taken(after);

        var moved = new Stack<(string From, string To)>();
        try
        {
            foreach (var part in PartsOf(path))
            {
                var target = Path.Combine(folder.Root, after + Path.GetFileName(part)[before.Length..]);
                Directory.Move(part, target);
                moved.Push((part, target));
            }
        }
        catch (Exception error) when (Requests.IsUsersTrouble(error))
        {
            foreach (var (from, to) in moved)
                Directory.Move(to, from);
            throw;
        }
    });

    public void Delete(string name) => Change(name, path =>
    {
        foreach (var part in PartsOf(path))
        {
            if (Directory.Exists(part))
                Directory.Delete(part, recursive: true);
            else
                File.Delete(part);
        }
    });

    private static RpcException Taken(string name) =>
        Requests.Refusal(StatusCode.AlreadyExists, $"The name {Spelling.Quote(name)} is taken. Choose another.");

    private static double? DurationSeconds(string takePath)
    {
        try
        {
            if (ImportedFolder.IsOne(takePath))
                return RecordingResults.DurationSeconds(takePath);
            using var stream = TextFile.OpenBytes(takePath);
            return McapSummary.DurationSeconds(stream);
        }
        catch (Exception error) when (Requests.IsUsersTrouble(error))
        {
            ServerLog.Shared.FileUnusable(takePath, error);
            return null;
        }
    }

    private string RecordingPath(string name) =>
        Requests.Refusing(StatusCode.InvalidArgument, () => folder.Locate(name));

    private string? Find(string name) => RecordingPath(name) is var path && File.Exists(path) ? path
        : Path.ChangeExtension(path, ImportedFolder.Extension) is var import && Directory.Exists(import) ? import
        : null;

    private bool IsFree(string name) =>
        Find(name) is null && !Path.Exists(RecordingResults.Folder(RecordingPath(name)));

    private void Change(string name, Action<string> change)
    {
        lock (changing)
        {
            var path = Locate(name);
            RequireNotRecording(path);
            if (refinements?.Forget(path) == false)
            {
                throw Requests.Refusal(
                    StatusCode.FailedPrecondition, "This is being refined. Wait for it, or cancel it.");
            }

            described.TryRemove(path, out _);
            Requests.Refusing(StatusCode.FailedPrecondition, () => change(path));
        }
    }

    /// <summary>The take itself comes last, so that it stays listed if another part cannot be changed.</summary>
    private string[] PartsOf(string takePath)
    {
        // "walk.2.front.mkv" is a video of "walk.2" if there is such a take, and otherwise of "walk".
        string[] names = [.. folder.List().Select(file => NameOf(file.Name)).OrderByDescending(name => name.Length)];
        string? OwnerOf(string video) =>
            Array.Find(names, name => NameOf(video).StartsWith($"{name}.", StringComparison.Ordinal));
        var videos = Directory.EnumerateFiles(folder.Root, "*.mkv").Where(video => OwnerOf(video) == NameOf(takePath));
        return [.. videos.Append(RecordingResults.Folder(takePath)).Append(takePath).Where(Path.Exists)];
    }
}
