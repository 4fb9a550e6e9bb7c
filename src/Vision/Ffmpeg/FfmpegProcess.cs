using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// One run of the user's own ffmpeg, which reads and writes video for us. As a program apart it brings no licence into
/// our package, and a file that crashes a decoder does not end tracking.
/// </summary>
internal sealed partial class FfmpegProcess : IDisposable
{
    // The version of libavformat in FFmpeg 5.1.
    private static readonly Version FirstRecent = new(59, 27);

    // A failure is not kept, since the user may install ffmpeg meanwhile.
    private static readonly Lazy<bool> Recent = new(AskWhetherRecent, LazyThreadSafetyMode.PublicationOnly);

    private readonly Process process;
    private readonly Task logging;

    /// <param name="hear">Is given each line of the log, and then null, on a thread of its own.</param>
    /// <exception cref="InputException">There is no ffmpeg.</exception>
    public FfmpegProcess(IEnumerable<string> arguments, Action<string?>? hear = null)
    {
        var start = new ProcessStartInfo(Locate(), ["-nostdin", "-nostats", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            CreateNoWindow = true,
            Environment = { ["AV_LOG_FORCE_NOCOLOR"] = "1" },
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(new(start.FileName), "This program does not start.", Remedy, error);
        }

        logging = OwnThread.Run(() =>
        {
            while (process.StandardError.ReadLine() is { } line)
            {
                LastWords = line.Trim();
                hear?.Invoke(line);
            }

            hear?.Invoke(null);
        });
    }

    /// <summary>Whether it is FFmpeg 5.1 or later, whose options differ.</summary>
    public static bool IsRecent => Recent.Value;

    /// <summary>The options by which an output neither repeats nor drops pictures to even out its rate.</summary>
    public static string[] EveryPicture => [IsRecent ? "-fps_mode" : "-vsync", "passthrough"];

    public Stream Input => process.StandardInput.BaseStream;
    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>The last line of the log so far.</summary>
    public string LastWords { get; private set; } = "";

    private static string Remedy => "Install FFmpeg 4.2 or later, as with '"
        + (OperatingSystem.IsWindows() ? "winget install Gyan.FFmpeg"
            : OperatingSystem.IsMacOS() ? "brew install ffmpeg"
            : "sudo apt-get install ffmpeg")
        + $"', and start again in a new terminal. Or put its program in {AppContext.BaseDirectory}";

    /// <summary>A file's name as ffmpeg takes it for neither an option nor a protocol.</summary>
    public static string NameOf(string path) => $"file:{Path.GetFullPath(path)}";

    /// <summary>Runs it to its end, and returns its log.</summary>
    public static string Ask(params string[] arguments)
    {
        const int MostCharacters = 1 << 20;
        var log = new StringBuilder();
        using var ffmpeg = new FfmpegProcess(arguments, line =>
        {
            if (log.Length < MostCharacters)
                log.Append(line).Append('\n');
        });
        ffmpeg.Finish();
        return log.ToString();
    }

    /// <summary>Ends its input and waits for it. False if it has failed, or was stopped.</summary>
    public bool Finish()
    {
        Input.Dispose();
        logging.GetAwaiter().GetResult();
        process.WaitForExit();
        return process.ExitCode == 0;
    }

    /// <summary>Safe for any thread. Its output then ends.</summary>
    public void Stop() => process.Kill(entireProcessTree: OperatingSystem.IsWindows());

    public void Dispose()
    {
        // A package manager's ffmpeg may be a shim, whose child ends only when nobody reads its output.
        Stop();
        Output.Dispose();
        Finish();
        process.StandardError.Dispose();
        process.Dispose();
    }

    private static string Locate() => Programs.Find(OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg")
        ?? throw new InputException(default, "Videos and webcams are read by ffmpeg, which is missing.", Remedy);

    private static bool AskWhetherRecent()
    {
        var library = LibraryVersion().Match(Ask()).Groups;
        int Part(int group) => int.Parse(library[group].ValueSpan, CultureInfo.InvariantCulture);
        return !library[0].Success || new Version(Part(1), Part(2)) >= FirstRecent;
    }

    [GeneratedRegex(@"libavformat +([0-9]{1,4})\. *([0-9]{1,4})\.")]
    private static partial Regex LibraryVersion();
}
