using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>The last picture that a camera's detector has looked at. Safe for any thread.</summary>
internal sealed class CameraPreview
{
    private readonly Lock gate = new();
    private (Picture Picture, KeypointFrame Frame)? latest;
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
        (Picture Picture, KeypointFrame Frame) current;
        lock (gate)
        {
            if (latest is not var (picture, frame))
                return null;
            if (encoded is { } known && ReferenceEquals(known.Frame, frame))
                return known;
            current = (picture.Share(), frame);
        }

        using (current.Picture)
            return encoded = new(current.Picture.ToJpeg(), current.Picture.Size, current.Frame);
    }

    public void Show(Picture picture, KeypointFrame frame) => Replace((picture.Share(), frame));

    public void Clear() => Replace(null);

    private void Replace((Picture, KeypointFrame)? next)
    {
        lock (gate)
        {
            latest?.Picture.Dispose();
            latest = next;
        }
    }
}
