using OpenCvSharp;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>The last picture that a camera's detector has looked at. Safe for any thread.</summary>
internal sealed class CameraPreview
{
    private readonly Lock gate = new();
    private (Mat Picture, KeypointFrame Frame)? latest;
    private volatile CameraSnapshot? encoded;

    /// <summary>The latest detections, which cost nothing to ask for. Null while there is no picture.</summary>
    public KeypointFrame? Frame
    {
        get
        {
            lock (gate)
                return latest?.Frame;
        }
    }

    /// <summary>
    /// Null while there is no picture. It is encoded on the caller's thread, when it is first asked for.
    /// </summary>
    public CameraSnapshot? Snapshot()
    {
        (Mat Picture, KeypointFrame Frame) current;
        lock (gate)
        {
            if (latest is not var (picture, frame))
                return null;
            if (encoded is { } known && ReferenceEquals(known.Frame, frame))
                return known;
            current = (Pictures.Share(picture), frame);
        }

        using (current.Picture)
            return encoded = new(Pictures.EncodeJpeg(current.Picture), Pictures.SizeOf(current.Picture), current.Frame);
    }

    public void Show(Mat picture, KeypointFrame frame) => Replace((Pictures.Share(picture), frame));

    public void Clear() => Replace(null);

    private void Replace((Mat, KeypointFrame)? next)
    {
        lock (gate)
        {
            latest?.Picture.Dispose();
            latest = next;
        }
    }
}
