namespace VipLive.Formats;

/// <summary>Cuts a byte stream into frames, however it is split, and finds the next frame after garbage.</summary>
/// <param name="measure">The one thing that a protocol has to say.</param>
internal sealed class Framer(Framer.Measure measure)
{
    public const int NeedsMore = 0;
    public const int NotAFrame = -1;

    private byte[] buffer = new byte[1024];
    private int start;
    private int end;
    private int garbageCount;
    private bool isInGarbage;
    private bool hasEnded;

    /// <summary>The length of the whole, valid frame that these bytes begin with, or one of the two constants.</summary>
    public delegate int Measure(ReadOnlySpan<byte> bytes);

    public void Push(ReadOnlySpan<byte> bytes)
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end = end - start;
        start = 0;
        if (end + bytes.Length > buffer.Length)
            Array.Resize(ref buffer, 2 * (end + bytes.Length));
        bytes.CopyTo(buffer.AsSpan(end));
        end += bytes.Length;
    }

    /// <summary>
    /// Says that no more bytes will come, so that a frame that is not whole is garbage and hides no other.
    /// </summary>
    public void End() => hasEnded = true;

    /// <param name="frame">Good until the next <see cref="Push"/>.</param>
    public bool TryRead(out ReadOnlySpan<byte> frame)
    {
        while (start < end && measure(buffer.AsSpan(start..end)) is var length && (length != NeedsMore || hasEnded))
        {
            if (length > 0)
            {
                frame = buffer.AsSpan(start, length);
                start += length;
                isInGarbage = false;
                return true;
            }

            start++;
            garbageCount += (isInGarbage ? 0 : 1);
            isInGarbage = true;
        }

        frame = default;
        return false;
    }

    /// <summary>How many runs of bytes were skipped since the last call.</summary>
    public int TakeGarbageCount() => Interlocked.Exchange(ref garbageCount, 0);

    /// <summary>The low byte of the sum, which most checksums are.</summary>
    public static byte Sum(ReadOnlySpan<byte> bytes)
    {
        var sum = 0;
        foreach (var value in bytes)
            sum += value;
        return (byte)sum;
    }
}
