using System.Globalization;
using OpenCvSharp;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>A camera that is plugged into this computer.</summary>
/// <param name="device">Its number or its path.</param>
/// <param name="size">The size to ask for. The camera picks the nearest that it has.</param>
internal sealed class DeviceFeed(string device, PictureSize size) : IPictureFeed
{
    private const int RateHz = 30;

    // A camera that hangs holds its thread for ten seconds, which stopping the service must not wait for.
    public Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation) =>
        OwnThread.Run(() => Capture(clock, deliver, cancellation)).WaitAsync(cancellation);

    private void Capture(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation)
    {
        using var capture = Open();
        if (!capture.IsOpened())
        {
            throw new InputException(
                default,
                $"Device {device} is not a camera, or is in use.",
                "Close other programs, or try the next number.");
        }

        // Uncompressed, most USB cameras manage only ten pictures a second at this size.
        capture.Set(VideoCaptureProperties.FourCC, FourCC.MJPG);
        capture.Set(VideoCaptureProperties.FrameWidth, size.Width);
        capture.Set(VideoCaptureProperties.FrameHeight, size.Height);
        capture.Set(VideoCaptureProperties.Fps, RateHz);
        while (capture.Grab() && !cancellation.IsCancellationRequested)
        {
            var timeSeconds = clock.NowSeconds;
            var pixels = new Mat();
            if (capture.Retrieve(pixels))
                deliver(new(timeSeconds, null, pixels));
            else
                pixels.Dispose();
        }

        cancellation.ThrowIfCancellationRequested();
        throw new InputException(
            default, $"Device {device} sends no pictures.", "Check its cable, and close other programs that use it.");
    }

    private VideoCapture Open()
    {
        NativeLibraries.RequireOpenCv();
        var isNumber = int.TryParse(device, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (isNumber && !OperatingSystem.IsLinux())
            return new(number);

        var path = isNumber ? $"/dev/video{number}" : device;
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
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

        return new(path, VideoCaptureAPIs.V4L2);
    }
}
