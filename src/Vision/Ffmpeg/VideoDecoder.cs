using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>An ffmpeg that sends a file's pictures through its output, and their stamps through its log.</summary>
internal sealed partial class VideoDecoder : IDisposable
{
    // A stamp is logged before its picture is sent, so this passes only if ffmpeg has changed its log.
    private static readonly TimeSpan StampPatience = TimeSpan.FromSeconds(30);

    private readonly BlockingCollection<double> stamps = [];
    private readonly string path;
    private readonly PictureSize size;
    private readonly FfmpegProcess ffmpeg;

    /// <param name="filters">What to do to the pictures as they are stored.</param>
    /// <param name="size">What they are then scaled to, even if the file changes its own.</param>
    public VideoDecoder(string path, IEnumerable<string> filters, PictureSize size)
    {
        this.path = path;
        this.size = size;
        string[] chain = [LogStamps, .. filters, Invariant($"scale={size.Width}:{size.Height}")];
        ffmpeg = new(
            [
                .. Opening(path), "-vf", string.Join(',', chain), .. FfmpegProcess.EveryPicture,
                "-threads", "1", "-f", "rawvideo", "-pix_fmt", "rgba", "pipe:1",
            ],
            Hear);
    }

    // Summing up the pixels as well takes as long as decoding them.
    private static string LogStamps => $"settb=1/1000000,showinfo{(FfmpegProcess.IsRecent ? "=checksum=0" : "")}";

    /// <summary>Null unless the file's first picture can be decoded.</summary>
    public static VideoHeader? Probe(string path)
    {
        var log = FfmpegProcess.Ask(
            ["-threads", "1", .. Opening(path), "-vf", LogStamps, "-frames:v", "1", "-f", "null", "-"]);
        return Stamp().IsMatch(log) ? VideoHeader.Parse(log) : null;
    }

    /// <summary>The next picture, for the caller to dispose of, and its stamp or NaN. Null at the end.</summary>
    /// <exception cref="InputException">ffmpeg has failed, so that there may have been more.</exception>
    public (Picture Picture, double Seconds)? Read()
    {
        using var picture = new Picture(size);
        var bytes = picture.Bytes.Span;
        if (ffmpeg.Output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            return ffmpeg.Finish() ? null : throw Fault($"ffmpeg stopped before the end: {ffmpeg.LastWords}");
        return stamps.TryTake(out var seconds, StampPatience)
            ? (picture.Share(), seconds)
            : throw Fault("ffmpeg does not tell when its pictures were taken.");
    }

    public void Dispose()
    {
        ffmpeg.Dispose();
        stamps.Dispose();
    }

    // Releases differ in which flags they apply, so the caller's filters do it.
    private static string[] Opening(string path) =>
        ["-noautorotate", "-i", FfmpegProcess.NameOf(path), "-map", "0:V:0"];

    // A file's own titles and comments are logged too, but indented.
    [GeneratedRegex(@"^(?! ).*n: *[0-9]+ pts: *(?<pts>[^ ]+) pts_time:", RegexOptions.Multiline)]
    private static partial Regex Stamp();

    private void Hear(string? line)
    {
        if (line is null)
        {
            stamps.CompleteAdding();
        }
        else if (Stamp().Match(line) is { Success: true } stamp)
        {
            var isStamped = long.TryParse(stamp.Groups["pts"].ValueSpan, CultureInfo.InvariantCulture, out var pts);
            stamps.Add(isStamped ? pts / 1e6 : double.NaN);
        }
    }

    private InputException Fault(string cause) =>
        new(new(path), cause, "Check that the video plays, and save it as an H.264 MP4.");
}
