using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads DeepLabCut's CSV: a row for each picture, below rows that name each column's individual and part.
/// </summary>
internal sealed partial class DeepLabCutFile : NumberedKeypoints
{
    // An animal may have a nose and ears too.
    private const int FewestLimbPoints = 4;

    private readonly List<(int Column, string Individual, Landmark Landmark)> parts = [];

    public DeepLabCutFile(string path, FileHead head)
        : base(path)
    {
        var names = head.Row("bodyparts") ?? [];
        var individuals = head.Row("individuals") ?? [];
        var coordinates = Array.ConvertAll(head.Row("coords") ?? [], CsvTable.ColumnName);
        for (var column = 0; column < Math.Min(names.Length, coordinates.Length); column++)
        {
            if (coordinates.AsSpan(column) is ["x", "y", "likelihood", ..] && Guess(names[column]) is { } landmark)
                parts.Add((column, individuals.ElementAtOrDefault(column) ?? "", landmark));
        }

        if (parts.Count(part => part.Landmark >= Landmark.LeftShoulder) < FewestLimbPoints)
        {
            throw new InputException(
                new(path),
                "Too few of its body parts are named as a person's joints, each with x, y and likelihood.",
                "Name them like left_shoulder, right_knee or LAnkle.");
        }

        KeypointLinesReader.RequireFewPeople(parts.DistinctBy(part => part.Individual).Count(), new(path));
    }

    public static bool Recognizes(FileHead head) => head.HasAll("bodyparts", "coords", "likelihood");

    /// <summary>Its parts go by name, so they fit any layout that has room for them.</summary>
    public override IReadOnlyList<KeypointLayout> FittingLayouts() =>
        [parts.Exists(part => part.Landmark >= Landmark.LeftHeel) ? KeypointLayout.Halpe26 : KeypointLayout.Coco17];

    protected override IEnumerable<Picture> Pictures(KeypointLayout layout)
    {
        using var file = TextFile.Open(FilePath);
        using var table = CsvTable.Open(file, "coords");
        var numbers = table.Column("coords");
        var individuals =
            parts.Where(part => layout.IndexOf(part.Landmark) >= 0).GroupBy(part => part.Individual).ToList();
        while (table.MoveNext())
        {
            var people = new List<Detection>();
            foreach (var individual in individuals)
            {
                var points = new Keypoint[layout.PointCount];
                foreach (var (column, _, landmark) in individual)
                {
                    points[layout.IndexOf(landmark)] = KeypointLinesReader.ToKeypoint(
                        table.Number(column), table.Number(column + 1), table.Number(column + 2), table.Location);
                }

                if (Array.Exists(points, point => point.Confidence > 0))
                    people.Add(new(points));
            }

            var number = table.Number(numbers);
            yield return new(table.Location, (long)number, double.IsInteger(number) ? people : null);
        }
    }

    /// <summary>DeepLabCut's own human model numbers the sides as the MPII data set does: 1 is the right.</summary>
    private static Landmark? Guess(string name)
    {
        var plain = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (plain == "nose")
            return Landmark.Nose;
        if (SidedPart().Match(plain) is not { Success: true } match || match.Groups["side"].Captures is not [var side])
            return null;

        var part = match.Groups["part"].Value is "bigtoe" or "footindex" ? "toe" : match.Groups["part"].Value;
        return Enum.Parse<Landmark>((side.Value is ['l' or '2', ..] ? "left" : "right") + part, ignoreCase: true);
    }

    [GeneratedRegex(
        "^(?<side>left|right|l|r)?(?<part>eye|ear|shoulder|elbow|wrist|hip|knee|ankle|heel|toe|bigtoe|footindex)"
        + "(?<side>left|right|l|r|1|2)?$")]
    private static partial Regex SidedPart();
}
