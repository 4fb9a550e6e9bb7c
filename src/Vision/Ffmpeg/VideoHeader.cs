using System.Globalization;
using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>What ffmpeg says of a file's first video. Its own log is read, since not everybody has ffprobe.</summary>
/// <param name="Size">As the pictures are stored.</param>
/// <param name="PixelWidth">In heights of a pixel.</param>
/// <param name="QuarterTurns">How far clockwise the display matrix turns the x axis.</param>
/// <param name="RateHz">The mean rate, if the file has one.</param>
/// <param name="DurationSeconds">That of the whole file, or 0.</param>
internal sealed partial record VideoHeader(
    PictureSize Size, double PixelWidth, int QuarterTurns, double? RateHz, double DurationSeconds)
{
    /// <summary>Null if the log names no video whose size is known.</summary>
    public static VideoHeader? Parse(string log)
    {
        if (Stream().Match(log) is not { Success: true } stream)
            return null;

        var line = stream.Groups["line"].Value;
        var duration = Duration().Match(log);
        return new(
            new((int)Number(stream, "width"), (int)Number(stream, "height")),
            // The container's shape follows the codec's, and overrules it.
            Shape().Matches(line) is [.., var shape] ? Number(shape, "across") / Number(shape, "down") : 1,
            (int)Math.Round(-Number(Rotation().Match(stream.Value), "degrees") / 90) & 3,
            // A file without a rate, as browsers record them, gets that of its stamps' unit, which is written "1k".
            Number(Rate().Match(line), "rate") is >= 1 and var rate ? rate : null,
            3600 * Number(duration, "hours") + 60 * Number(duration, "minutes") + Number(duration, "seconds"));
    }

    private static double Number(Match match, string name) =>
        match.Success ? double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    // With the lines that are indented beneath it. Older releases indent it further.
    [GeneratedRegex(
        @"^ {2,4}Stream #0:[^ ]+ Video: (?!.*\(attached pic\))"
            + @"(?<line>.*?, (?<width>[1-9][0-9]{0,8})x(?<height>[1-9][0-9]{0,8}).*)(\n(?! *Stream #) .*)*",
        RegexOptions.Multiline)]
    private static partial Regex Stream();

    [GeneratedRegex(
        @"^  Duration: (?<hours>[0-9]+):(?<minutes>[0-9]+):(?<seconds>[0-9]+\.[0-9]+)", RegexOptions.Multiline)]
    private static partial Regex Duration();

    [GeneratedRegex("SAR (?<across>[1-9][0-9]*):(?<down>[1-9][0-9]*)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"rotation of (?<degrees>-?[0-9]+\.[0-9]+) degrees")]
    private static partial Regex Rotation();

    [GeneratedRegex(@", (?<rate>[0-9]{1,3}(\.[0-9]+)?) (fps|tbr)")]
    private static partial Regex Rate();
}
