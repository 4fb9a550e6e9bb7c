using System.Text;
using VipLive.Sessions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Formats;

/// <summary>What the header of an MP4 or QuickTime file says of its pictures, and ffmpeg does not pass on.</summary>
/// <param name="IsMirrored">Whether its display matrix mirrors them.</param>
/// <param name="PictureCount">0 if the file is in fragments, which count their own.</param>
internal sealed record Mp4Header(bool HasPictures, bool IsMirrored, int PictureCount = 0)
{
    /// <summary>Null for another kind of file, or one without tracks.</summary>
    public static Mp4Header? Read(string path)
    {
        using var file = TextFile.OpenBytes(path);
        var movie = Boxes(file, (0, file.Length), "moov").FirstOrDefault();
        var tracks = Boxes(file, movie, "trak")
            .SelectMany(track => Boxes(file, track, "tkhd"), (track, header) => (Box: track, Matrix: ReadMatrix(file, header, 40)))
            .ToList();
        if (tracks.Count == 0)
            return null;

        // Both headers have 32-bit times in version 0, and 64-bit times in version 1. A track's width follows its
        // matrix.
        var isMovieMirrored = Boxes(file, movie, "mvhd").Any(box => Mirrors(ReadMatrix(file, box, 36)));
        if (tracks.Find(track => track.Matrix[9] != 0) is not (var shown, { } matrix))
            return new(false, false);
        var count = Boxes(file, movie, "mvex").Any() ? 0 : CountSamples(file, shown);
        return new(true, Mirrors(matrix) != isMovieMirrored, count);
    }

    private static int CountSamples(FileStream file, (long Start, long End) track)
    {
        string[] path = ["mdia", "minf", "stbl", "stsz"];
        var sizes = path.Aggregate(track, (within, type) => Boxes(file, within, type).FirstOrDefault());
        var bytes = new byte[sizeof(int)];
        if (sizes != default)
            RandomAccess.Read(file.SafeFileHandle, bytes, sizes.Start + 8);
        return ReadInt32BigEndian(bytes);
    }

    private static bool Mirrors(int[] matrix) => (long)matrix[0] * matrix[4] < (long)matrix[1] * matrix[3];

    /// <summary>The nine numbers row by row, and the one after them.</summary>
    private static int[] ReadMatrix(FileStream file, (long Start, long End) box, int offset)
    {
        var bytes = new byte[96];
        RandomAccess.Read(file.SafeFileHandle, bytes, box.Start);
        offset += bytes[0] == 1 ? 12 : 0;
        return [.. Enumerable.Range(0, 10).Select(index => ReadInt32BigEndian(bytes.AsSpan(offset + 4 * index)))];
    }

    /// <summary>The contents of each box of one type that lies directly within a part of the file.</summary>
    private static IEnumerable<(long Start, long End)> Boxes(
        FileStream file, (long Start, long End) within, string type)
    {
        var header = new byte[16];
        var start = within.Start;
        while (start < within.End && RandomAccess.Read(file.SafeFileHandle, header, start) == header.Length)
        {
            var (length, headerLength) = ReadUInt32BigEndian(header) switch
            {
                0 => (within.End - start, 8),
                1 => (ReadInt64BigEndian(header.AsSpan(8)), 16),
                var stated => (stated, 8),
            };
            if (length < headerLength || length > within.End - start)
                yield break;
            if (Encoding.Latin1.GetString(header, 4, 4) == type)
                yield return (start + headerLength, start + length);
            start += length;
        }
    }
}
