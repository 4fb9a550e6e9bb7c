using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Turns results into other tools' files. For one file into a stream: <c>format.Write(Clip.Read(csvPath), stream)</c>.</summary>
internal static class Exporter
{
    private static readonly string[] Streams = ["refined", "smoothed", "live"];

    /// <summary>Exports every subject beside their CSV. The files appear together or not at all.</summary>
    /// <param name="path">A folder of pose files, the folder above such folders, or one pose file.</param>
    /// <returns>A line for the user about each file, and each thing that they should know.</returns>
    public static IReadOnlyList<string> Export(
        string path, IReadOnlyList<ExportFormat> formats, ExportRig rig, CancellationToken cancellation)
    {
        var files = FindPoseFiles(path);
        return Export(File.Exists(path) ? Path.GetDirectoryName(files[0])! : path, files, formats, rig, cancellation);
    }

    /// <param name="files">Full paths of pose files, somewhere within the folder.</param>
    public static IReadOnlyList<string> Export(
        string folder, IReadOnlyList<string> files, IReadOnlyList<ExportFormat> formats, ExportRig rig, CancellationToken cancellation)
    {
        using var output = new StagedFolder(folder);
        List<string> lines = [];
        foreach (var file in files)
        {
            // Somebody who was never calibrated must not keep the others from being exported.
            if (files.Count > 1 && !ResultReader.ReadPoses(file).Any())
            {
                lines.Add($"warning: {file} has no poses, and was left out.");
                continue;
            }

            var clip = Clip.Read(file, cancellation);
            clip = rig == ExportRig.AsSolved ? clip : clip.WithFixedLengths() with { IsHumanoid = rig == ExportRig.Humanoid };
            var notes = clip.Notes.Concat(formats.SelectMany(format => format.Notes(clip)));
            lines.AddRange(notes.Select(note => $"note: {file}: {note}"));
            foreach (var format in formats)
            {
                var target = Path.ChangeExtension(file, format.Name);
                format.Write(clip, output.Create(target));
                lines.Add($"Wrote {target}");
            }
        }

        output.Commit();
        return lines;
    }

    private static List<string> FindPoseFiles(string path)
    {
        if (File.Exists(path))
            return [Path.GetFullPath(path)];
        var folders = Streams.Select(stream => Path.Combine(path, stream)).Where(Directory.Exists).DefaultIfEmpty(path);
        List<string> files = [.. folders.SelectMany(ResultReader.FindSubjects).Select(subject => Path.GetFullPath(subject.Path))];
        return files.Count > 0
            ? files
            : throw new InputException(new(path), "This folder holds no <subject>.csv.", "Name the folder that refine or track wrote.");
    }
}
