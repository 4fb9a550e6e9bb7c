using System.Globalization;
using System.Text.RegularExpressions;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>How ffmpeg opens a camera on each system: Video4Linux, DirectShow or AVFoundation.</summary>
internal static partial class Webcams
{
    /// <summary>What to check when a camera that exists sends nothing.</summary>
    public static string Remedy => OperatingSystem.IsLinux()
        ? "Close other programs, or try the next number."
        : "Close other programs, and allow camera access in the system's privacy settings.";

    /// <summary>The ways to ask for its pictures, the best first.</summary>
    /// <param name="device">Its number; or its path on Linux, and its name elsewhere.</param>
    /// <exception cref="InputException">There is no such camera.</exception>
    public static CaptureMode[] ModesOf(string device, PictureSize size)
    {
        string[] sized = ["-video_size", Invariant($"{size.Width}x{size.Height}")];
        string[] paced = ["-framerate", "30"];
        if (OperatingSystem.IsMacOS())
        {
            // Its default rate of 29.97 is one that few cameras have.
            string[] named = ["-f", "avfoundation", "-i", $"{device}:none"];
            return [new([.. sized, .. paced, .. named]), new([.. paced, .. named])];
        }

        // Uncompressed, most USB cameras manage only ten pictures a second at 720p.
        string[] compressed = [OperatingSystem.IsWindows() ? "-vcodec" : "-input_format", "mjpeg"];
        string[] input = OperatingSystem.IsWindows()
            ? ["-f", "dshow", "-i", $"video={FindInDirectShow(device, ListDirectShow())}"]
            : ["-f", "v4l2", "-i", FindInVideo4Linux(device)];
        return
        [
            new([.. compressed, .. sized, .. paced, .. input], IsJpeg: true),
            new([.. sized, .. paced, .. input]),
            new(input),
        ];
    }

    /// <summary>The name that tells it from another camera of the same model.</summary>
    /// <param name="listing">ffmpeg's log. Older releases have headings, and newer a kind after each name.</param>
    public static string FindInDirectShow(string device, string listing)
    {
        var cameras = DirectShowCamera().Matches(listing.Split("DirectShow audio devices")[0]);
        var found = NumberOf(device) is { } number
            ? cameras.ElementAtOrDefault(number)
            : cameras.FirstOrDefault(
                each => each.Groups["name"].Value.Equals(device, StringComparison.OrdinalIgnoreCase));
        var known = cameras.Select((camera, index) => Invariant($"{index} is {camera.Groups["name"].Value}"));
        return found?.Groups["unique"].Value ?? throw new InputException(
            default,
            $"There is no camera {Spelling.Quote(device)}.",
            cameras.Count == 0 ? "Plug it in." : $"Give its number or name: {string.Join(", ", known)}.");
    }

    private static string ListDirectShow() => FfmpegProcess.Ask("-list_devices", "true", "-f", "dshow", "-i", "none");

    private static string FindInVideo4Linux(string device)
    {
        var path = NumberOf(device) is { } number ? Invariant($"/dev/video{number}") : device;
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return path;
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException(
                default,
                $"You may not open {path}.",
                "Join the video group: sudo usermod -aG video $USER, then log in again.",
                error);
        }
        catch (IOException error)
        {
            throw new InputException(
                default,
                $"There is no camera at {path}.",
                "Plug it in, or find its number with 'ls /dev/video*'.",
                error);
        }
    }

    private static int? NumberOf(string device) =>
        int.TryParse(device, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex("""\] +"(?<name>.+)"(?: \((?!audio\)).*\))?\n.*Alternative name "(?<unique>.+)["]""")]
    private static partial Regex DirectShowCamera();
}

/// <param name="Input">ffmpeg's options, up to and including its input.</param>
/// <param name="IsJpeg">Whether the camera then sends JPEGs itself.</param>
internal sealed record CaptureMode(string[] Input, bool IsJpeg = false);
