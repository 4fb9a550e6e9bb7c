using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Finds segments in a list of sensors: OpenSense's XML, or any text with an id and a place on each line.</summary>
internal static partial class SensorMapping
{
    /// <summary>Gives each sensor that the file names, and that has no segment yet, its segment.</summary>
    /// <returns>Whether there was one.</returns>
    public static bool Apply(string path, List<FoundSensor> sensors)
    {
        var unplaced = sensors.Count(sensor => sensor.Segment is null);
        var text = XmlComment().Replace(TextFile.ReadAll(path), "");
        var entries = XmlSensor().Matches(text) is { Count: > 0 } elements ? elements.Select(element => element.Value) : text.Split('\n');
        var names = sensors.ConvertAll(sensor => Tokens($"{sensor.Name} {sensor.Tag}"));
        foreach (var entry in entries.Where(entry => entry.AsSpan().TrimStart() is not ['#' or '/', ..]))
        {
            if (SegmentNames.Guess(entry) is not { } segment)
                continue;

            // People note only the end of a serial number, so that is enough where it fits one sensor.
            var named = Tokens(entry)
                .Select(id => Enumerable.Range(0, sensors.Count).Where(index => names[index].Exists(name => EndsWithId(name, id))).ToList())
                .Where(fitting => fitting.Count == 1)
                .Select(fitting => fitting[0])
                .Distinct();
            if (named.ToList() is [var only] && sensors[only].Segment is null)
                sensors[only] = sensors[only] with { Segment = segment, SegmentSource = $"From {Path.GetFileName(path)}." };
        }

        return sensors.Count(sensor => sensor.Segment is null) < unplaced;
    }

    private static List<string> Tokens(string text) => [.. Token().Matches(text).Select(token => token.Value)];

    private static bool EndsWithId(string name, string id) =>
        name.EndsWith(id, StringComparison.OrdinalIgnoreCase)
            && (id.Length == name.Length || (id.Length > 1 && id.All(char.IsAsciiHexDigit)));

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Token();

    [GeneratedRegex("<!--.*?-->", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex XmlComment();

    [GeneratedRegex(@"<ExperimentalSensor\s.*?</ExperimentalSensor>", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex XmlSensor();
}
