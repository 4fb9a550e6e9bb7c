using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// A handle on pixels of red, green, blue and a fourth byte that is not read, row after row from the top. Their memory
/// is pooled, since megabytes of garbage for each picture would have the collector pause live tracking.
/// </summary>
internal sealed class Picture : IDisposable
{
    public const int PixelBytes = 4;

    private readonly StrongBox<int> handleCount;
    private byte[]? buffer;

    /// <summary>Its pixels are whatever the memory held.</summary>
    public Picture(PictureSize size)
        : this(size, ArrayPool<byte>.Shared.Rent(PixelBytes * size.Width * size.Height), new(1))
    {
    }

    private Picture(PictureSize size, byte[] buffer, StrongBox<int> handleCount)
    {
        Size = size;
        this.buffer = buffer;
        this.handleCount = handleCount;
    }

    public PictureSize Size { get; }

    public Memory<byte> Bytes => Buffer.AsMemory(0, PixelBytes * Size.Width * Size.Height);

    public Span<uint> Pixels => MemoryMarshal.Cast<byte, uint>(Bytes.Span);

    private byte[] Buffer => buffer ?? throw new ObjectDisposedException(nameof(Picture));

    /// <summary>Another handle on the same pixels, which live until the last handle is disposed of.</summary>
    public Picture Share()
    {
        var shared = new Picture(Size, Buffer, handleCount);
        Interlocked.Increment(ref handleCount.Value);
        return shared;
    }

    /// <summary>Holds the pixels in place while a native library uses them.</summary>
    public T WithAddress<T>(Func<nint, T> use)
    {
        using var pinned = new PinnedGCHandle<byte[]>(Buffer);
        return use(Marshal.UnsafeAddrOfPinnedArrayElement(pinned.Target, 0));
    }

    /// <summary>The picture turned clockwise, for the caller to dispose of as well.</summary>
    public Picture Turned(int quarterTurns)
    {
        if (quarterTurns == 0)
            return Share();

        // Where the first pixel goes, and how far a step to the right or down then leads.
        var (width, height) = Size;
        var (first, right, down) = quarterTurns switch
        {
            1 => (height - 1, height, -1),
            2 => (width * height - 1, -1, -width),
            _ => ((width - 1) * height, -height, 1),
        };
        var turned = new Picture(quarterTurns == 2 ? Size : Size.Turned);
        var from = Pixels;
        var to = turned.Pixels;
        for (var y = 0; y < height; y++)
        {
            for (var x = 0; x < width; x++)
                to[first + x * right + y * down] = from[y * width + x];
        }

        return turned;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref buffer, null) is { } held && Interlocked.Decrement(ref handleCount.Value) == 0)
            ArrayPool<byte>.Shared.Return(held);
    }
}
