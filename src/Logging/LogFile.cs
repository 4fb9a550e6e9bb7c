using System.Globalization;
using System.Text;

namespace VipLive.Logging;

/// <summary>One process's log on the disk. No two processes share a file, so they need not take turns.</summary>
internal sealed class LogFile : IDisposable
{
    public const int LargestBytes = 2 << 20;
    public const int MostFiles = 50;

    // The start has the version, the command line and the session, without which the rest says little.
    private const int KeptStartBytes = 64 << 10;

    private readonly FileStream stream;
    private long startBytes;

    private LogFile(FileStream stream) => this.stream = stream;

    public string Path => stream.Name;

    private static ReadOnlySpan<byte> Gap => "[Entries are left out here, to bound this file's size.]\n"u8;

    /// <summary>Makes a new file in the folder, and deletes the oldest that no process is writing.</summary>
    public static LogFile Create(string folder, DateTimeOffset utc)
    {
        Directory.CreateDirectory(folder);
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read,

            // What has been appended must survive a crash.
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var stamp = utc.UtcDateTime.ToString("yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture);
        var path = System.IO.Path.Combine(folder, $"viplive-{stamp}-{Environment.ProcessId}.log");
        var file = new LogFile(new(path, options));
        DeleteOldest(folder);
        return file;
    }

    public void Append(string entry)
    {
        var bytes = Encoding.UTF8.GetBytes(entry + "\n");
        if (stream.Position + bytes.Length > LargestBytes)
            DropMiddle();
        stream.Write(bytes);
        if (startBytes < KeptStartBytes)
            startBytes = stream.Position;
    }

    public void Dispose() => stream.Dispose();

    private static void DeleteOldest(string folder)
    {
        // The names sort by time.
        var paths = Directory.GetFiles(folder, "viplive-*-*-*-*.log");
        Array.Sort(paths, StringComparer.Ordinal);
        for (var index = 0; index < paths.Length - MostFiles; index++)
        {
            try
            {
                File.OpenHandle(paths[index], FileMode.Open, FileAccess.Read, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Its process is still running, or another has just deleted it.
            }
        }
    }

    /// <summary>Keeps the start and the latest entries in the one file, so that there is only one to attach.</summary>
    private void DropMiddle()
    {
        var latest = new byte[LargestBytes / 2];
        stream.Position -= latest.Length;
        stream.ReadExactly(latest);
        stream.SetLength(startBytes);
        stream.Position = startBytes;
        stream.Write(Gap);
        stream.Write(latest.AsSpan(Array.IndexOf(latest, (byte)'\n') + 1));
    }
}
