using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>A camera that is plugged into this computer. ffmpeg captures from it, and passes on JPEGs.</summary>
/// <param name="findModes">The ways to open it. The first that gives pictures is used.</param>
internal sealed class DeviceFeed(string device, Func<CaptureMode[]> findModes) : IPictureFeed
{
    // A camera takes some seconds to start.
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation) =>
        OwnThread.Run(() =>
        {
            var complaint = "";
            foreach (var mode in findModes())
            {
                // Otherwise it studies the stream first, and the pictures of that time come late.
                using var ffmpeg = new FfmpegProcess(
                [
                    "-v", "error", "-probesize", "32", "-analyzeduration", "0", .. mode.Input,
                    .. mode.IsJpeg
                        ? ["-c:v", "copy"]
                        : (string[])["-pix_fmt", "yuvj420p", "-q:v", "3", "-threads", "1"],
                    .. FfmpegProcess.EveryPicture, "-an", "-flush_packets", "1", "-f", "mjpeg", "pipe:1",
                ]);
                var hasSent = Relay(ffmpeg, clock, deliver, cancellation);
                cancellation.ThrowIfCancellationRequested();
                if (hasSent)
                    throw new InputException(default, $"Device {device} sends no more pictures.", "Check its cable.");
                ffmpeg.Finish();
                complaint = ffmpeg.LastWords.Length > 0 ? $" ({ffmpeg.LastWords})" : "";
            }

            throw new InputException(
                default, $"Device {device} is not a camera, or is in use{complaint}.", Webcams.Remedy);
        });

    /// <summary>Goes on until ffmpeg ends or stalls. False if no picture came.</summary>
    private static bool Relay(
        FfmpegProcess ffmpeg, SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation)
    {
        using var stall = new CancellationTokenSource(Patience, clock.Time);
        using var stopOnStall = stall.Token.Register(ffmpeg.Stop);
        using var stopOnRequest = cancellation.Register(ffmpeg.Stop);
        var splitter = new MjpegSplitter();
        var buffer = new byte[64 * 1024];
        var hasSent = false;
        for (int count; (count = ffmpeg.Output.Read(buffer)) > 0;)
        {
            foreach (var (jpeg, startedSeconds) in splitter.Add(buffer.AsSpan(0, count), clock.NowSeconds))
            {
                stall.CancelAfter(Patience);
                hasSent = true;
                deliver(new(startedSeconds, jpeg, null));
            }
        }

        return hasSent;
    }
}
