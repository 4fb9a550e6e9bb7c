using System.Diagnostics;
using Xunit;

namespace VipLive.Testing;

/// <summary>The system's FFmpeg, which makes videos as other people's software does, and judges ours.</summary>
internal static class Ffmpeg
{
    /// <summary>Converts a file, or with "lavfi:" before it a generated source, and returns the output's path.</summary>
    public static string Make(string input, string options, string output)
    {
        string[] source = input.StartsWith("lavfi:", StringComparison.Ordinal) ? ["-f", "lavfi", "-i", input[6..]] : ["-i", input];
        Run(
            "ffmpeg",
            [.. source, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-preset", "ultrafast", "-nostdin", output]);
        return output;
    }

    /// <summary>Copies a video with a rotation flag, for which FFmpeg 6 has another option than FFmpeg 5.</summary>
    public static string Flag(string input, int degrees, string output)
    {
        string[] arguments = Run("ffmpeg", ["-h", "long"]).Contains("-display_rotation", StringComparison.Ordinal)
            ? ["-display_rotation", $"{degrees}", "-i", input]
            : ["-i", input, "-metadata:s:v", $"rotate={degrees}"];
        Run("ffmpeg", [.. arguments, "-c", "copy", output]);
        return output;
    }

    /// <summary>The video's width, height and number of pictures, between commas.</summary>
    public static string Probe(string path) =>
        Run("ffprobe", ["-count_frames", "-show_entries", "stream=width,height,nb_read_frames", "-of", "csv=p=0", path]).Trim();

    private static string Run(string program, string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, ["-v", "error", .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error.Result);
        return output;
    }
}
