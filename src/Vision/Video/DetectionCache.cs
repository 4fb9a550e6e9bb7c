using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// Keeps videos' detections in a folder of the user's, so that solving a take again costs no detection. Trouble with
/// it only costs time. Safe for any thread, and for several processes.
/// </summary>
internal sealed class DetectionCache(string folder, TimeProvider time)
{
    private const string Extension = ".detections";

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    private int recalledCount;
    private int keptCount;

    public long LargestBytes { get; init; } = 500_000_000;

    /// <summary>The release, and a hash of the detector's sources that the build has made.</summary>
    public string Detector { get; init; } = $"{RecordingHeader.ThisRelease} " + typeof(DetectionCache).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "DetectorStamp").Value;

    /// <summary>A line for the user on what has been taken from here or put here, if anything has.</summary>
    public string? Summary => (recalledCount, keptCount) switch
    {
        (0, 0) => null,
        (0, _) => $"Kept the keypoints of {Videos(keptCount)} for the next run. To clear them, delete {folder}",
        _ => $"Reused the keypoints of {Videos(recalledCount)} from an earlier run. To detect again, delete {folder}",
    };

    public static DetectionCache OfUser() => new(Path.Combine(UserCache.Root, "keypoints"), TimeProvider.System);

    /// <summary>What was kept for this video's content and these settings, or else what is detected now.</summary>
    public KeypointFrame[] GetOrDetect(
        string videoPath, DetectorQuality quality, int quarterTurns, Func<KeypointFrame[]> detect)
    {
        string Key()
        {
            using var video = TextFile.OpenBytes(videoPath);
            return $"{Convert.ToHexStringLower(SHA256.HashData(video))} {quality} {quarterTurns} {Detector}";
        }

        var key = Key();
        var name = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));
        var path = Path.Combine(folder, name + Extension);
        if (Recall(path, key) is { } recalled)
        {
            CameraLog.Shared.Recalled(videoPath, path);
            Interlocked.Increment(ref recalledCount);
            Attempt(path, () => MarkUsed(path));
            return recalled;
        }

        var frames = detect();

        // A video that is still being copied or recorded has given more than its key stands for.
        Attempt(path, () =>
        {
            if (Key() == key)
                Keep(path, DetectionFile.Encode(key, frames));
        });
        return frames;
    }

    private static string Videos(int count) => count == 1 ? "1 video" : $"{count} videos";

    private static KeypointFrame[]? Recall(string path, string key)
    {
        KeypointFrame[]? frames = null;
        if (File.Exists(path))
            Attempt(path, () => frames = DetectionFile.Decode(key, File.ReadAllBytes(path)));
        return frames;
    }

    private static void Attempt(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or InvalidDataException or InputException)
        {
            CameraLog.Shared.CacheUnusable(path, error);
        }
    }

    private void MarkUsed(string path) => File.SetLastWriteTimeUtc(path, time.GetUtcNow().UtcDateTime);

    private void Keep(string path, byte[] bytes)
    {
        if (bytes.Length > LargestBytes)
            return;
        Directory.CreateDirectory(folder);
        MakeRoom(bytes.Length);

        // With the same ending, a file that a crash has left is cleared away as the others are.
        var partial = Path.Combine(folder, $"partial-{Guid.NewGuid():N}{Extension}");
        try
        {
            File.WriteAllBytes(partial, bytes);
            MarkUsed(partial);
            File.Move(partial, path, overwrite: true);
            Interlocked.Increment(ref keptCount);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>Deletes what has long gone unused, and then the least recently used until the new file fits.</summary>
    private void MakeRoom(long neededBytes)
    {
        var files = new DirectoryInfo(folder).GetFiles($"*{Extension}");
        foreach (var file in files.OrderByDescending(file => file.LastWriteTimeUtc))
        {
            neededBytes += file.Exists ? file.Length : 0;
            if (neededBytes > LargestBytes || time.GetUtcNow() - file.LastWriteTimeUtc > KeptFor)
                Attempt(file.FullName, file.Delete);
        }
    }
}
