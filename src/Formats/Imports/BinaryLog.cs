using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads a file that holds a device's frames as it sent them.</summary>
internal static class BinaryLog
{
    private const int BlockBytes = 64 * 1024;

    /// <summary>Whether most of a file's start is frames.</summary>
    public static bool Holds(FileHead head, Framer.Measure measure)
    {
        if (head.IsText)
            return false;

        using var file = TextFile.OpenBytes(head.Path);
        var block = new byte[BlockBytes];
        var length = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        var framer = new Framer(measure);
        framer.Push(block.AsSpan(0, length));
        framer.End();
        var framed = 0;
        while (framer.TryRead(out var frame))
            framed += frame.Length;
        return 2 * framed > length;
    }

    /// <param name="closing">Bytes that the protocol needs after the last frame.</param>
    /// <returns>
    /// How many runs of bytes were damaged. A last frame that is cut short is usual, and is not counted.
    /// </returns>
    public static int Read(
        string path, Framer.Measure measure, Action<ReadOnlySpan<byte>> take, ReadOnlySpan<byte> closing = default)
    {
        using var file = TextFile.OpenBytes(path);
        var framer = new Framer(measure);
        var damaged = 0;
        void Drain()
        {
            while (framer.TryRead(out var frame))
            {
                damaged += framer.TakeGarbageCount();
                take(frame);
            }
        }

        var block = new byte[BlockBytes];
        while (file.Read(block) is > 0 and var length)
        {
            framer.Push(block.AsSpan(0, length));
            Drain();
        }

        framer.Push(closing);
        framer.End();
        Drain();
        return damaged;
    }
}
