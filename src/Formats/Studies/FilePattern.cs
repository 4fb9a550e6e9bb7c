using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace VipLive.Formats;

/// <summary>A file that a pattern names.</summary>
/// <param name="Folder">What the pattern is relative to.</param>
/// <param name="Stem">What the stars stand for in the file's name, which tells one trial from the next.</param>
internal sealed record FileMatch(string Pattern, string Path, string Folder, string Stem);

/// <summary>
/// The end of a path, with <c>*</c> for what differs between trials: <c>*_00B40C48.txt</c>. Letter case does not
/// matter.
/// </summary>
internal static partial class FilePattern
{
    // Loggers that give each device a folder, with a table of a fixed name for each quantity.
    private static readonly string[] FixedNames =
        ["Orientation", "Gyroscope", "Quaternion", "RotationMatrix", "EulerAngles"];

    private static readonly char[] Separators = ['_', '-', '.', ' '];

    public static bool Fits(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name);

    public static FileMatch? Match(string pattern, string path)
    {
        var parts = pattern.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var folder = path;
        foreach (var part in Enumerable.Reverse(parts))
        {
            if (!Fits(part, Path.GetFileName(folder)))
                return null;
            folder = Path.GetDirectoryName(folder) ?? "";
        }

        return parts.Length > 0 ? new(pattern, path, folder, StemOf(parts[^1], Path.GetFileName(path))) : null;
    }

    /// <summary>Whether a file is read together with the other tables in its folder.</summary>
    public static bool HasFixedName(string path) =>
        FixedNames.Contains(Path.GetFileNameWithoutExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Keeps what names the device in a sensor's file, and puts stars for what names the trial.</summary>
    public static string Guess(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        var ending = Path.GetExtension(path);
        if (HasFixedName(path))
            return $"{Path.GetFileName(Path.GetDirectoryName(path))}/{name}{ending}";
        if ((Find(Serial(), name) ?? SegmentIn(name) ?? Find(Numbered(), name)) is { } device)
        {
            var before = name[..device.Start] is [.., var last] ? $"*{last}" : "";
            var after = name[device.End..] is [var first, ..] ? $"{first}*" : "";
            return $"{before}{name[device]}{after}{ending}";
        }

        if (Stamp().Match(name) is { Success: true, Index: > 0 } stamp)
            return $"{name[..stamp.Index]}*{ending}";
        if (!HoldsSeveral(path))
            return $"{name}{ending}";
        return name.EndsWith("_orientations", StringComparison.OrdinalIgnoreCase)
            ? $"*_orientations{ending}"
            : $"*{ending}";
    }

    /// <summary>What a guessed pattern has kept of the device's name.</summary>
    public static string DeviceIn(string pattern) =>
        (pattern.Split('/') is [var folder, _] ? folder : Path.GetFileNameWithoutExtension(pattern))
            .Trim(['*', .. Separators]);

    /// <summary>
    /// Whether two stems are one trial's. Movella's app stamps each sensor's file as that one starts.
    /// </summary>
    public static bool IsSameTrial(string stem, string other)
    {
        const double StartingSeconds = 3;
        return stem.Equals(other, StringComparison.OrdinalIgnoreCase)
            || (SecondsIn(stem) - SecondsIn(other) is { } apart && Math.Abs(apart) <= StartingSeconds);
    }

    private static double? SecondsIn(string stem) => Stamp().Match(stem) is { Success: true } stamp
        && DateTime.TryParseExact(stamp.Value.Remove(8, 1), "yyyyMMddHHmmss", null, default, out var time)
        ? (time - DateTime.UnixEpoch).TotalSeconds
        : null;

    private static string StemOf(string pattern, string name)
    {
        if (pattern.Split('*') is not [var first, .. var middle, var last])
            return "";
        var stem = name[first.Length..^last.Length];
        foreach (var piece in middle.Where(piece => piece != ""))
            stem = stem.Replace(piece, "_", StringComparison.OrdinalIgnoreCase);
        return stem.Trim(Separators);
    }

    /// <summary>The fewest words of a name that tell its segment.</summary>
    private static Range? SegmentIn(string name)
    {
        if (SegmentNames.Guess(name) is not { } segment)
            return null;
        var words = Token().Matches(name);
        return (
            from first in words
            from last in words
            where last.Index >= first.Index
            let range = first.Index..(last.Index + last.Length)
            where SegmentNames.Guess(name[range]) == segment
            orderby name[range].Length
            select (Range?)range).FirstOrDefault();
    }

    private static bool HoldsSeveral(string path) =>
        (ExportFinder.TryOpen(path)?.Sensors.Count
            ?? Study.Attempt(() => ColumnGuess.Make(FileHead.Read(path)))?.Count) > 1;

    private static Range? Find(Regex device, string name) =>
        device.Match(name) is { Success: true } found ? found.Index..(found.Index + found.Length) : null;

    // A Bluetooth address anywhere, or the id with which MT Manager ends a name. A date is no id.
    [GeneratedRegex(
        "(?<![0-9a-z])((?=[0-9]*[a-f])[0-9a-f]{12}(?![0-9a-z])|(?!20[0-9]{6})[0-9a-f]{8}$)", RegexOptions.IgnoreCase)]
    private static partial Regex Serial();

    [GeneratedRegex("(?<![0-9a-z])(imu|sensor|dot|node)[-_]?[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();

    [GeneratedRegex("20[0-9]{6}[_-][0-9]{6}")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Token();
}
