using System.Globalization;
using System.Text;
using System.Text.Json;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads AlphaPose's results: one JSON array, with an entry for each person in each picture.</summary>
internal sealed class AlphaPoseFile(string path) : NumberedKeypoints(path)
{
    private const string Shape = """Each entry needs {"image_id": "12.jpg", "keypoints": [x, y, confidence, ...]}.""";

    public static bool Recognizes(FileHead head) =>
        head.Opening == '[' && head.Mentions("\"image_id\"") && head.Mentions("\"keypoints\"");

    public override IReadOnlyList<KeypointLayout> FittingLayouts() => Entries()
        .Where(entry => entry.Person is not null)
        .Select(
            entry => KeypointLinesReader.FittingLayouts(Points(entry.Person!.Value, entry.Location), entry.Location))
        .FirstOrDefault([KeypointLayout.Coco17]);

    protected override IEnumerable<Picture> Pictures(KeypointLayout layout)
    {
        // Pictures from a folder may come in the order of the alphabet.
        var pictures = new Dictionary<long, List<Detection>>();
        string? firstVideo = null;
        foreach (var (location, entry) in Entries())
        {
            if (entry is not { } person)
            {
                yield return new(location, 0, null);
                continue;
            }

            var id = KeypointLinesReader.Property(person, "image_id", location, Shape).ToString();
            var name = NumberedName().Match(Path.GetFileName(id));
            if (!name.Success || name.Groups[1].Value != (firstVideo ??= name.Groups[1].Value))
            {
                throw new InputException(
                    location, $"{Spelling.Quote(id)} is not a numbered picture of one video.",
                    "Run AlphaPose on each video alone.");
            }

            var number = long.Parse(name.Groups[2].Value, CultureInfo.InvariantCulture);
            if (!pictures.TryGetValue(number, out var people))
                pictures[number] = people = [];
            people.Add(KeypointLinesReader.ReadDetection(Points(person, location), layout, location));
            KeypointLinesReader.RequireFewPeople(people.Count, location);
        }

        // A picture with nobody in it has no entry, and was not lost.
        var last = pictures.Keys.DefaultIfEmpty(-1).Max();
        for (var number = pictures.Keys.DefaultIfEmpty().Min(); number <= last; number++)
            yield return new(new(FilePath), number, pictures.GetValueOrDefault(number) ?? []);
    }

    private static JsonElement Points(JsonElement person, SourceLocation location) =>
        KeypointLinesReader.Property(person, "keypoints", location, Shape);

    /// <summary>
    /// Cuts out the entries one at a time, each good until the next, so that a long file is never held whole and a cut
    /// one gives what it has. One that is not JSON is null.
    /// </summary>
    private IEnumerable<(SourceLocation Location, JsonElement? Person)> Entries()
    {
        using var file = TextFile.Open(FilePath);
        var entry = new StringBuilder();
        var location = new SourceLocation(FilePath, 1);
        var depth = 0;
        var isQuoted = false;
        var isEscaped = false;
        while (file.Characters.Read() is >= 0 and var character)
        {
            if (character == '\n')
                location = location with { Line = location.Line + 1 };
            if (depth == 0 && character != '{')
                continue;
            if (entry.Append((char)character).Length > Limits.LineCharacters)
                throw new InputException(location, "An entry does not end.", Shape);

            isQuoted ^= character == '"' && !isEscaped;
            isEscaped = character == '\\' && !isEscaped;
            depth += isQuoted ? 0 : character == '{' ? 1 : character == '}' ? -1 : 0;
            if (depth == 0)
            {
                using var document = KeypointLinesReader.Parse(entry.ToString());
                entry.Clear();
                yield return (location, document?.RootElement);
            }
        }

        if (depth > 0)
            yield return (location, null);
    }
}
