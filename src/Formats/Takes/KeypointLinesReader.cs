using System.Text.Json;
using System.Text.RegularExpressions;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Reads keypoints as JSON Lines: one picture a line.</summary>
internal static partial class KeypointLinesReader
{
    private const string Shape = """Write one picture a line: {"time": 0.05, "people": [{"keypoints": [x, y, confidence, ...]}]}.""";
    private const string GiveEveryPoint = "Give x, y and confidence for every point.";

    // Heat-map detectors overshoot 1 a little. Anything higher is a percentage or a coordinate.
    private const double HighestConfidence = 2;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static void Read(TextFile file, KeypointLayout layout, TimeSeries<KeypointFrame> frames)
    {
        SourceLocation? broken = null;
        while (file.ReadLine(out var line))
        {
            line = line.Trim();
            if (line is [] or ['#', ..] or ['/', '/', ..] or ['\u001A'])
                continue;
            if (line[0] == '[')
                throw new InputException(file.Location, "This is a JSON array, not JSON Lines.", Shape);
            if (broken is { } earlier)
                throw new InputException(earlier, "This line is not one complete JSON value.", Shape);

            using var document = Parse(line);
            if (document is null)
                broken = file.Location;
            else if (ReadFrame(document.RootElement, layout, file.Location) is { } frame)
                frames.Add(file.Location, frame);
            else
                frames.Skip(file.Location, "its time is not finite");
        }

        // A recorder that was stopped in mid-line leaves its last line unfinished.
        if (broken is { } last)
            frames.Skip(last, "the line is not complete JSON");
    }

    /// <summary>One person from x, y and confidence for each point, flat or in threes. A point with a null in it is unseen.</summary>
    public static Detection ReadDetection(JsonElement list, KeypointLayout layout, SourceLocation location)
    {
        var values = new List<double>(3 * layout.PointCount);
        Flatten(list, values, location);
        if (values.Count != 3 * layout.PointCount)
        {
            var fitting = Fitting(values.Count);
            throw new InputException(
                location,
                Invariant($"A person has {values.Count} numbers, and the layout {layout} has {3 * layout.PointCount}."),
                fitting.Count == 0 ? GiveEveryPoint : AskForLayout(fitting));
        }

        var points = new Keypoint[layout.PointCount];
        for (var point = 0; point < points.Length; point++)
            points[point] = ToKeypoint(values[3 * point], values[3 * point + 1], values[3 * point + 2], location);
        return new(points);
    }

    /// <summary>A point as a detector gave it. One with a number missing is unseen.</summary>
    public static Keypoint ToKeypoint(double x, double y, double confidence, SourceLocation location)
    {
        if (confidence > HighestConfidence)
        {
            throw new InputException(
                location, Invariant($"A confidence is {confidence}."), "Give x, y and a confidence from 0 to 1.");
        }

        return float.IsFinite((float)x + (float)y) && confidence > 0
            ? new((float)x, (float)y, (float)Math.Min(confidence, 1))
            : default;
    }

    /// <summary>The layouts, one at least, that have as many points as this person.</summary>
    public static IReadOnlyList<KeypointLayout> FittingLayouts(JsonElement list, SourceLocation location)
    {
        var values = new List<double>();
        Flatten(list, values, location);
        return Fitting(values.Count) is { Count: > 0 } fitting ? fitting : throw new InputException(
            location,
            Invariant($"A person has {values.Count} numbers, which fits none of {string.Join(", ", KeypointLayout.All)}."),
            GiveEveryPoint);
    }

    /// <summary>The layouts that fit the first person in a file. Any will do if there is nobody.</summary>
    public static IReadOnlyList<KeypointLayout> FittingLayouts(TextFile file)
    {
        while (file.ReadLine(out var line))
        {
            using var document = Parse(line);
            if (document is not null && ReadPeople(document.RootElement, file.Location, Shape) is [var person, ..])
                return FittingLayouts(Property(person, "keypoints", file.Location), file.Location);
        }

        return [KeypointLayout.Coco17];
    }

    public static string AskForLayout(IEnumerable<KeypointLayout> fitting) =>
        $"Give the camera layout = {string.Join(" or ", fitting.Select(layout => $"\"{layout}\""))}.";

    /// <summary>The entries of a picture's "people".</summary>
    /// <param name="shape">How a picture should look, for messages.</param>
    public static JsonElement[] ReadPeople(JsonElement picture, SourceLocation location, string shape)
    {
        var people = Property(picture, "people", location, shape);
        if (people.ValueKind == JsonValueKind.Null)
            return [];
        if (people.ValueKind != JsonValueKind.Array)
            throw new InputException(location, "\"people\" is not a list.", shape);

        RequireFewPeople(people.GetArrayLength(), location);
        return [.. people.EnumerateArray()];
    }

    public static void RequireFewPeople(int count, SourceLocation location)
    {
        if (count > Limits.DetectionsPerFrame)
        {
            throw new InputException(
                location,
                Invariant($"This picture has {count} people, and the limit is {Limits.DetectionsPerFrame}."),
                "Keep the largest or the most confident.");
        }
    }

    /// <summary>A property in any letter case.</summary>
    public static JsonElement? Find(JsonElement owner, string name)
    {
        if (owner.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in owner.EnumerateObject())
            {
                if (property.NameEquals(name) || property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                    return property.Value;
            }
        }

        return null;
    }

    /// <summary>Null if the text is not one complete JSON value.</summary>
    public static JsonDocument? Parse(ReadOnlySpan<char> line)
    {
        // Python writes these although JSON has no such numbers.
        var hasNonFinite = line.Contains("NaN", StringComparison.Ordinal) || line.Contains("Infinity", StringComparison.Ordinal);
        try
        {
            return JsonDocument.Parse(hasNonFinite ? NonFinite().Replace(line.ToString(), "null") : line.ToString(), Lenient);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static List<KeypointLayout> Fitting(int numbers) => [.. KeypointLayout.All.Where(layout => 3 * layout.PointCount == numbers)];

    private static KeypointFrame? ReadFrame(JsonElement root, KeypointLayout layout, SourceLocation location)
    {
        if (Find(root, "time") is null && Find(root, "version") is not null)
            throw new InputException(location, "This is one picture as OpenPose writes it.", "Name the folder that holds them all.");

        var time = Number(Property(root, "time", location), location);
        var detections = Array.ConvertAll(
            ReadPeople(root, location, Shape), person => ReadDetection(Property(person, "keypoints", location), layout, location));
        return double.IsFinite(time) ? new(location.Line - 1, time, detections) : null;
    }

    public static JsonElement Property(JsonElement owner, string name, SourceLocation location, string shape = Shape) =>
        Find(owner, name) ?? throw new InputException(location, $"An object with \"{name}\" is missing here.", shape);

    private static void Flatten(JsonElement element, List<double> values, SourceLocation location)
    {
        if (element.ValueKind != JsonValueKind.Array)
        {
            values.Add(Number(element, location));
            return;
        }

        foreach (var item in element.EnumerateArray())
            Flatten(item, values, location);
    }

    private static double Number(JsonElement element, SourceLocation location) => element.ValueKind switch
    {
        JsonValueKind.Number => element.GetDouble(),
        JsonValueKind.Null => double.NaN,
        _ => throw new InputException(
            location, $"{Spelling.Quote(element.ToString())} stands where a number should.", "Write it without quotes, or as null."),
    };

    [GeneratedRegex(@"-?\b(NaN|Infinity)\b")]
    private static partial Regex NonFinite();
}
