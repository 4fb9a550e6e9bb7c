using System.Globalization;
using System.Text.Json;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Reads keypoints as OpenPose and Pose2Sim write them: a folder with one numbered JSON file for each picture.</summary>
internal sealed class OpenPoseFolder : NumberedKeypoints
{
    private const string Shape = """Each file needs {"people": [{"pose_keypoints_2d": [x, y, confidence, ...]}]}.""";
    private const int LargestFileBytes = 4 << 20;

    private readonly List<(long Number, string Path)> files;

    private OpenPoseFolder(string path, List<(long Number, string Path)> files)
        : base(path) => this.files = files;

    /// <summary>Null if the folder has no numbered JSON files.</summary>
    public static OpenPoseFolder? Find(string path)
    {
        var numbered = Directory.EnumerateFiles(path, "*.json", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Select(file => (Path: file, Name: NumberedName().Match(Path.GetFileName(file))))
            .Where(file => file.Name.Success)
            .Select(file => (
                file.Path, Video: file.Name.Groups[1].Value, Number: long.Parse(file.Name.Groups[2].Value, CultureInfo.InvariantCulture)))
            .OrderBy(file => file.Number).ThenBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
        if (numbered.DistinctBy(file => file.Video, StringComparer.OrdinalIgnoreCase).Take(2).ToList() is [var first, var second])
        {
            throw new InputException(
                new(path),
                $"{Path.GetFileName(first.Path)} and {Path.GetFileName(second.Path)} are not pictures of one video.",
                "Keep each camera's files in a folder of their own, without copies.");
        }

        return numbered.Count == 0 ? null : new(path, numbered.ConvertAll(file => (file.Number, file.Path)));
    }

    public override IReadOnlyList<KeypointLayout> FittingLayouts()
    {
        foreach (var (_, file) in files)
        {
            using var document = Parse(file);
            foreach (var points in document is null ? [] : People(document, new(file)))
            {
                if (points is { } list)
                    return KeypointLinesReader.FittingLayouts(list, new(file));
            }
        }

        return [KeypointLayout.Coco17];
    }

    protected override IEnumerable<Picture> Pictures(KeypointLayout layout)
    {
        foreach (var (number, file) in files)
        {
            var location = new SourceLocation(file);
            using var document = Parse(file);
            yield return new(location, number, document is null ? null : [.. People(document, location).Select(points =>
                points is { } list
                    ? KeypointLinesReader.ReadDetection(list, layout, location)
                    : new(new Keypoint[layout.PointCount]))]);
        }
    }

    private static JsonDocument? Parse(string path)
    {
        if (new FileInfo(path).Length > LargestFileBytes)
            throw new InputException(new(path), Invariant($"This is over {LargestFileBytes >> 20} MB, too much for one picture."), Shape);

        using var file = TextFile.Open(path);
        var text = new StringWriter();
        while (file.ReadLine(out var line))
            text.WriteLine(line.TrimEnd('\u001A'));
        return KeypointLinesReader.Parse(text.ToString());
    }

    // Pose2Sim keeps each person's place in the list, and leaves it empty while they are out of view.
    private static IEnumerable<JsonElement?> People(JsonDocument document, SourceLocation location) =>
        KeypointLinesReader.ReadPeople(document.RootElement, location, Shape).Select(person =>
            (KeypointLinesReader.Find(person, "pose_keypoints_2d") ?? KeypointLinesReader.Find(person, "pose_keypoints")) switch
            {
                { ValueKind: JsonValueKind.Array } list => list.GetArrayLength() > 0 ? list : (JsonElement?)null,
                null when person.ValueKind == JsonValueKind.Object && person.GetPropertyCount() == 0 => null,
                _ => throw new InputException(location, "A person has no list called \"pose_keypoints_2d\".", Shape),
            });
}
