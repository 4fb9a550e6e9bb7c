using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>The results that lie beside a recording: take.mcap has take.results.</summary>
internal static class RecordingResults
{
    // Links could lead out of the folder.
    public static readonly EnumerationOptions Listing =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };

    public static string Folder(string recordingPath) => Path.ChangeExtension(recordingPath, ".results");

    public static string RefinedFolder(string recordingPath) => Path.Combine(Folder(recordingPath), "refined");

    /// <summary>Each subject's refined poses.</summary>
    public static (string SubjectId, string Path)[] Subjects(string recordingPath) =>
    [
        .. from result in List(recordingPath)
           where result.File.Extension == ".csv" && !result.Name.Contains('/')
               && !ResultReader.IsAssignments(result.Name)
           select (Path.GetFileNameWithoutExtension(result.Name), result.File.FullName),
    ];

    /// <summary>That of the first subject's refined poses, if there are any.</summary>
    public static double? DurationSeconds(string recordingPath)
    {
        double[] times = [.. Subjects(recordingPath).Take(1)
            .SelectMany(subject => ResultReader.ReadPoses(subject.Path)).Select(pose => pose.TimeSeconds)];
        return times.Length > 0 ? times[^1] - times[0] : null;
    }

    /// <summary>By their paths within the results. Those of an earlier recording with the same name do not count.</summary>
    public static IReadOnlyList<(string Name, FileInfo File)> List(string recordingPath)
    {
        var folder = new DirectoryInfo(RefinedFolder(recordingPath));
        if (!folder.Exists)
            return [];

        // Copying may give the recording a later time than its results, but leaves the time that is written in it.
        var written = File.GetLastWriteTimeUtc(recordingPath);
        var begun = new Lazy<DateTime>(() => ReadBegun(recordingPath));
        return
        [
            .. folder.EnumerateFiles("*", Listing).Where(file => file.LastWriteTimeUtc >= written || file.LastWriteTimeUtc >= begun.Value)
                .Select(file => (Name: Path.GetRelativePath(folder.FullName, file.FullName).Replace('\\', '/'), File: file))
                .OrderBy(result => result.Name, StringComparer.Ordinal),
        ];
    }

    private static DateTime ReadBegun(string recordingPath)
    {
        // An import never takes a name that has results.
        if (ImportedFolder.IsOne(recordingPath))
            return DateTime.MinValue;
        try
        {
            using var reader = new RecordingReader(TextFile.OpenBytes(recordingPath), recordingPath);
            return reader.Header.StartTime.UtcDateTime;
        }
        catch (InputException error)
        {
            ServerLog.Shared.FileUnusable(error.Location.Path, error);
            return DateTime.MaxValue;
        }
    }
}
