using System.Threading.Channels;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// Keeps each camera's pictures beside whichever recording is running. Trouble with a video never ends the recording.
/// </summary>
internal sealed class VideoKeeper : IAsyncDisposable
{
    // Two seconds of pictures. Past that, a slow disk costs pictures instead of memory.
    private const int Backlog = 60;

    private readonly Session session;
    private readonly SessionClock clock;
    private readonly Func<string?> recordingPath;
    private readonly Action<string> warn;
    private readonly Channel<Entry>[] queues;
    private readonly Task writing;

    /// <param name="recordingPath">The running recording, or null.</param>
    public VideoKeeper(Session session, SessionClock clock, Func<string?> recordingPath, Action<string> warn)
    {
        this.session = session;
        this.clock = clock;
        this.recordingPath = recordingPath;
        this.warn = warn;
        var options = new BoundedChannelOptions(Backlog) { FullMode = BoundedChannelFullMode.DropOldest };
        queues =
        [
            .. session.Cameras.Select(
                _ => Channel.CreateBounded<Entry>(options, dropped => dropped.Picture?.Dispose())),
        ];
        writing = Task.WhenAll([.. queues.Select(WriteAsync)]);
    }

    /// <summary>
    /// Called on the capture thread, for every picture, also those that the detector skips. It never waits.
    /// </summary>
    public void Add(int cameraIndex, CapturedPicture picture)
    {
        var entry = recordingPath() is { } path ? new Entry(path, picture.Share()) : default;
        if (!queues[cameraIndex].Writer.TryWrite(entry))
            entry.Picture?.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var queue in queues)
            queue.Writer.TryComplete();
        await writing;
    }

    private async Task WriteAsync(Channel<Entry> queue, int cameraIndex)
    {
        var reader = queue.Reader;
        while (await reader.WaitToReadAsync())
        {
            if (!reader.TryPeek(out var first))
                continue;

            // All the entries of one recording, or of the pause between two.
            async IAsyncEnumerable<CapturedPicture> RunAsync()
            {
                while (await reader.WaitToReadAsync() && reader.TryPeek(out var next)
                    && next.Recording == first.Recording)
                {
                    using var picture = reader.TryRead(out next) ? next.Picture : null;
                    if (picture is not null)
                        yield return picture;
                }
            }

            if (first.Recording is { } recording)
                await KeepAsync(KeptVideo.PathOf(recording, session, cameraIndex), RunAsync());

            // After a fault, the rest of the recording's pictures are thrown away.
            await RunAsync().CountAsync();
        }
    }

    private async Task KeepAsync(string path, IAsyncEnumerable<CapturedPicture> pictures)
    {
        KeptVideo? video = null;
        try
        {
            await foreach (var picture in pictures)
            {
                video ??= Begin(path, picture);
                video?.Write(picture.ToJpeg(), picture.TimeSeconds);
            }

            video?.Finish();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            CameraLog.Shared.VideoNotKept(path, error);
            warn($"The video {path} is not kept from here on, and the recording goes on without it: {error.Message}");
        }
        finally
        {
            video?.Dispose();
        }
    }

    /// <summary>Null if the picture is damaged, and so cannot tell the size.</summary>
    private KeptVideo? Begin(string path, CapturedPicture first)
    {
        using var pixels = first.Decode();
        return pixels is null ? null : new(
            new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0),
            pixels.Size,
            new(first.TimeSeconds, clock.ToUtc(first.TimeSeconds)));
    }

    private readonly record struct Entry(string? Recording, CapturedPicture? Picture);
}
