using VipLive.Acquisition;

namespace VipLive.Vision;

/// <summary>Plays a video file at its own pace, as if it were a camera.</summary>
/// <param name="startSeconds">When its first picture is due, counted from the start of the clock.</param>
internal sealed class VideoFeed(string path, double startSeconds) : IPictureFeed
{
    public Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation) =>
        OwnThread.Run(() =>
        {
            NativeLibraries.LowerThreadPriority();
            using var video = VideoReader.Open(path);
            while (video.MoveNext())
            {
                var dueSeconds = clock.StartSeconds + startSeconds + video.TimeSeconds;
                cancellation.ThrowIfCancellationRequested();
                if (dueSeconds >= clock.StartSeconds && clock.WaitUntil(dueSeconds, cancellation))
                    deliver(new(dueSeconds, null, video.Picture.Share()));
            }
        });
}
