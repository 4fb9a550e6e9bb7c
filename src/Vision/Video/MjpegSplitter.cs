using System.Buffers;

namespace VipLive.Vision;

/// <summary>
/// Cuts whole JPEGs out of a stream of bytes by their own markers. Cameras get multipart boundaries and lengths wrong in many ways,
/// so whatever lies between the pictures is ignored.
/// </summary>
internal sealed class MjpegSplitter
{
    public const int LargestPictureBytes = 16 << 20;

    private const byte Escape = 0xFF;
    private const byte StartOfImage = 0xD8;
    private const byte EndOfImage = 0xD9;

    private readonly ArrayBufferWriter<byte> picture = new();
    private State state;
    private int segmentBytesLeft;
    private double startedSeconds;

    private enum State
    {
        Scanning,
        Marker,
        LengthHigh,
        LengthLow,

        /// <summary>Skipped by its length, since it may hold a thumbnail with markers of its own.</summary>
        Segment,
    }

    private bool IsInPicture => picture.WrittenCount > 0;

    /// <summary>The pictures that these bytes complete, each with the time at which its first bytes came.</summary>
    public List<(byte[] Jpeg, double StartedSeconds)> Add(ReadOnlySpan<byte> bytes, double nowSeconds)
    {
        var completed = new List<(byte[], double)>();
        while (!bytes.IsEmpty)
        {
            var escape = state == State.Scanning ? bytes.IndexOf(Escape) : -1;
            var taken = bytes[..(state switch
            {
                State.Scanning => escape < 0 ? bytes.Length : escape + 1,
                State.Segment => Math.Min(segmentBytesLeft, bytes.Length),
                _ => 1,
            })];
            bytes = bytes[taken.Length..];
            if (IsInPicture)
                picture.Write(taken);
            if (picture.WrittenCount > LargestPictureBytes)
            {
                picture.ResetWrittenCount();
                state = State.Scanning;
            }
            else
            {
                state = Next(taken, nowSeconds, completed);
            }
        }

        return completed;
    }

    private State Next(ReadOnlySpan<byte> taken, double nowSeconds, List<(byte[], double)> completed)
    {
        switch (state)
        {
            case State.Scanning or State.Marker when taken[^1] == Escape:
                return State.Marker;
            case State.Marker when taken[0] == StartOfImage:
                picture.ResetWrittenCount();
                picture.Write([Escape, StartOfImage]);
                startedSeconds = nowSeconds;
                return State.Scanning;
            case State.Marker when IsInPicture && taken[0] == EndOfImage:
                completed.Add((picture.WrittenSpan.ToArray(), startedSeconds));
                picture.ResetWrittenCount();
                return State.Scanning;

            // Stuffed zeros and restart markers have no length.
            case State.Marker when IsInPicture && taken[0] is >= 0xC0 and (< 0xD0 or > 0xD7):
                return State.LengthHigh;
            case State.LengthHigh:
                segmentBytesLeft = taken[0] << 8;
                return State.LengthLow;
            case State.LengthLow or State.Segment:
                segmentBytesLeft += state == State.LengthLow ? taken[0] - 2 : -taken.Length;
                return segmentBytesLeft > 0 ? State.Segment : State.Scanning;
            default:
                return State.Scanning;
        }
    }
}
