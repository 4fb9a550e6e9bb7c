using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A file or folder of keypoints that was found.</summary>
/// <param name="Name">That of the video that they were detected in, as far as it can be told.</param>
/// <param name="Numbered">Null for JSON Lines, which has times.</param>
internal sealed record FoundKeypoints(
    string Path, string Name, IReadOnlyList<KeypointLayout> Layouts, NumberedKeypoints? Numbered);

/// <summary>Finds the videos, keypoints and calibrations among a folder's files, and leaves each camera once.</summary>
internal sealed class CameraSurvey(FolderSurvey folder)
{
    private const string AlphaPoseName = "alphapose-results";

    private static readonly string[] VideoEndings = [".mp4", ".mov", ".avi", ".mkv", ".webm", ".m4v"];

    // Each of Pose2Sim's stages writes every camera again. The best for tracking come first.
    private static readonly string[] Stages = ["pose-sync", "pose", "pose-associated"];

    public List<FoundKeypoints> Keypoints { get; } = [];
    public List<string> Videos { get; } = [];

    /// <summary>The cameras' names in every Calib.toml.</summary>
    public List<(string Path, string Table)> Calibrations { get; } = [];

    /// <summary>Pose2Sim calls one camera cam_01 in its calibration, and cam01 on the disk.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>Whether a file is one picture as OpenPose writes it.</summary>
    public static bool IsPicture(FileHead head) =>
        head.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && head.Mentions("\"people\"")
            && !head.Mentions("\"time\"");

    /// <returns>Whether it is a video.</returns>
    public bool ExamineVideo(string path)
    {
        if (!VideoEndings.Contains(Path.GetExtension(path).ToLowerInvariant()))
            return false;

        var name = Path.GetFileNameWithoutExtension(path).ToLowerInvariant();
        var above = folder.Relative(path).ToLowerInvariant().Split('/')[..^1];
        if (name.EndsWith(".overlay", StringComparison.Ordinal)
            || name.StartsWith("alphapose_", StringComparison.Ordinal)
            || (name.Contains("dlc", StringComparison.Ordinal) && name.EndsWith("_labeled", StringComparison.Ordinal))
            || (name.EndsWith("_pose", StringComparison.Ordinal) && above is [.., "pose"]))
        {
            folder.PassOver(path, "A copy of a video, with keypoints drawn in.");
        }
        else if (above.Contains("intrinsics") || above.Contains("extrinsics"))
        {
            folder.PassOver(path, "Filmed to calibrate a camera.");
        }
        else if (new FileInfo(path).Length > 0 && Mp4Header.Read(path) is { HasPictures: false })
        {
            folder.PassOver(path, "It has sound, and no pictures.");
        }
        else
        {
            Videos.Add(path);
        }

        return true;
    }

    /// <returns>Whether it holds keypoints or a calibration.</returns>
    public bool Examine(FileHead head)
    {
        var path = head.Path;
        var ending = Path.GetExtension(path).ToLowerInvariant();
        if (IsPicture(head))
        {
            var pictures = Path.GetDirectoryName(path)!;
            Add(pictures, OpenPoseFolder.Find(pictures) ?? throw new InputException(
                new(path), "Its name has no picture's number.", "Keep the names that OpenPose gave."));
        }
        else if (NumberedKeypoints.Recognize(path, head) is { } numbered)
        {
            Add(path, numbered);
        }
        else if (head.Mentions("\"people\"")
            && (ending is ".json" or ".jsonl" || head.Lines.Any(line => line.TrimStart().StartsWith('{'))))
        {
            // Notes and scripts speak of "people" too.
            using var file = TextFile.Open(path);
            Keypoints.Add(new(path, NameOf(path), KeypointLinesReader.FittingLayouts(file), null));
        }
        else if (ending == ".toml" && head.Mentions("matrix")
            && CameraCalibrationFile.CameraNames(TomlFile.Parse(TextFile.ReadAll(path), path)).ToList()
                is [_, ..] tables)
        {
            Calibrations.AddRange(tables.Select(table => (path, table)));
        }
        else
        {
            return false;
        }

        return true;
    }

    public void Finish()
    {
        foreach (var (index, found) in Keypoints.Index().Where(found => found.Item.Name == AlphaPoseName).ToList())
        {
            // AlphaPose gives every result one name, in a folder that the user chooses.
            var name = (Videos, Keypoints) is ([var only], [_]) ? NameOf(only)
                : Path.GetDirectoryName(found.Path) is { } above && above != folder.Folder ? Path.GetFileName(above)
                : found.Name;
            Keypoints[index] = found with { Name = name };
        }

        foreach (var same in Keypoints.GroupBy(found => (Key(found.Name), Project(found.Path))).ToList())
        {
            var ranked = same.OrderBy(found => Stage(found.Path)).ThenBy(found => found.Path.Length).ToList();
            foreach (var copy in ranked.Skip(1))
            {
                Keypoints.Remove(copy);
                folder.PassOver(copy.Path, $"The same camera as {folder.Relative(ranked[0].Path)}.");
            }
        }

        foreach (var video in Videos.FindAll(video => Keypoints.Exists(found => Key(found.Name) == Key(NameOf(video)))))
        {
            Videos.Remove(video);
            folder.PassOver(video, "Keypoints of that name are used in its place.");
        }

        if (Keypoints.Count + Videos.Count == 0)
        {
            Calibrations.ForEach(
                found => folder.PassOver(found.Path, "It calibrates cameras, but there is no video or keypoints."));
        }
    }

    /// <summary>Without what detectors add to a video's name: <c>_json</c>, or DeepLabCut's network.</summary>
    public static string NameOf(string path) => Path.GetFileNameWithoutExtension(path) switch
    {
        var name when name.EndsWith("_json", StringComparison.OrdinalIgnoreCase) => name[..^5],
        var name when name.IndexOf("DLC", StringComparison.Ordinal) is > 0 and var end
            && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) => name[..end],
        var name => name,
    };

    private static int Stage(string path) => Array.IndexOf(Stages, Path.GetFileName(Path.GetDirectoryName(path)));

    /// <summary>The folder within which one name means one camera.</summary>
    private static string? Project(string path) =>
        Path.GetDirectoryName(Stage(path) < 0 ? path : Path.GetDirectoryName(path));

    private void Add(string path, NumberedKeypoints numbered) =>
        Keypoints.Add(new(path, NameOf(path), numbered.FittingLayouts(), numbered));
}
