using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>
/// When a kept video's first picture was taken: on the session's clock, and on the wall clock, which ties it to its recording.
/// </summary>
internal readonly record struct VideoStart(double SessionSeconds, DateTimeOffset Utc);

/// <summary>
/// Writes a camera's JPEGs as they are into Matroska (RFC 9559), each with its own time, and with no need for ffmpeg.
/// Every picture is a cluster in a segment of unknown length, so a file that was never closed still plays to its last picture.
/// </summary>
internal sealed partial class KeptVideo : IDisposable
{
    private const int Format = 1;

    private readonly Stream stream;
    private readonly PictureSize size;
    private readonly VideoStart start;
    private long pictureCount;
    private double lastSeconds;

    /// <param name="stream">Seekable. The video disposes of it.</param>
    public KeptVideo(Stream stream, PictureSize size, VideoStart start)
    {
        this.stream = stream;
        this.size = size;
        this.start = start;
    }

    private enum Id : uint
    {
        Ebml = 0x1A45DFA3, DocType = 0x4282, DocTypeVersion = 0x4287, DocTypeReadVersion = 0x4285,
        Segment = 0x18538067, Info = 0x1549A966, Title = 0x7BA9, MuxingApp = 0x4D80, WritingApp = 0x5741, Duration = 0x4489,
        Tracks = 0x1654AE6B, TrackEntry = 0xAE, TrackNumber = 0xD7, TrackUid = 0x73C5, TrackType = 0x83, CodecId = 0x86,
        DefaultDuration = 0x23E383, Video = 0xE0, PixelWidth = 0xB0, PixelHeight = 0xBA,
        Cluster = 0x1F43B675, Timestamp = 0xE7, SimpleBlock = 0xA3,
    }

    /// <summary>Where a recording keeps a camera's video: take.mcap has take.front.mkv.</summary>
    public static string PathOf(string recordingPath, Session session, int cameraIndex) =>
        Path.ChangeExtension(recordingPath, $"{FileStem(session, cameraIndex)}.mkv");

    /// <summary>A camera's id, or its number from 1 if the id would not be a safe file name.</summary>
    public static string FileStem(Session session, int cameraIndex) =>
        session.Cameras[cameraIndex].Id is var id && id.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')
            ? id
            : Invariant($"camera.{cameraIndex + 1}");

    /// <summary>Null if VipLive did not write the file.</summary>
    /// <exception cref="InputException">A later release wrote it.</exception>
    public static VideoStart? ReadStart(string path)
    {
        using var file = TextFile.OpenBytes(path);
        var head = new byte[512];
        var title = Title().Match(Encoding.Latin1.GetString(head, 0, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
        if (int.TryParse(title.Groups["format"].ValueSpan, CultureInfo.InvariantCulture, out var format) && format != Format)
        {
            throw new InputException(
                new(path), Invariant($"This video has format {format}, and this VipLive reads format {Format}."), "Update VipLive.");
        }

        return double.TryParse(title.Groups["seconds"].ValueSpan, CultureInfo.InvariantCulture, out var seconds)
            && DateTimeOffset.TryParse(title.Groups["utc"].ValueSpan, CultureInfo.InvariantCulture, out var utc)
            ? new(seconds, utc)
            : null;
    }

    public void Write(byte[] jpeg, double sessionSeconds)
    {
        if (pictureCount == 0)
            stream.Write(Header());
        pictureCount++;
        lastSeconds = sessionSeconds - start.SessionSeconds;

        // Track 1, no offset from the cluster's time, a key frame.
        byte[] block = [0x81, 0, 0, 0x80];
        stream.Write(Element(Id.Cluster, Number(Id.Timestamp, (long)Math.Round(1000 * lastSeconds)), Element(Id.SimpleBlock, block, jpeg)));
    }

    /// <summary>Writes the header again, at the same length, now that the duration and the rate are known.</summary>
    public void Finish()
    {
        stream.Position = 0;
        stream.Write(Header());
    }

    public void Dispose() => stream.Dispose();

    // Only the format's number need be the same in a later title.
    [GeneratedRegex(@"VipLive (?<format>[0-9]{1,9})( from (?<seconds>-?[0-9]{1,18}\.[0-9]+) s at (?<utc>[-0-9T:.]+Z))?")]
    private static partial Regex Title();

    private static byte[] BigEndian(long value)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes;
    }

    /// <summary>An id, then a length in EBML's form of eight bytes.</summary>
    private static byte[] Opening(Id id, long length) =>
        [.. BigEndian((long)id).SkipWhile(part => part == 0), .. BigEndian((1L << 56) | length)];

    private static byte[] Element(Id id, params byte[][] parts)
    {
        var element = new MemoryStream();
        foreach (var part in parts.Prepend(Opening(id, parts.Sum(part => part.Length))))
            element.Write(part);
        return element.ToArray();
    }

    private static byte[] Number(Id id, long value) => Element(id, BigEndian(value));

    private static byte[] Text(Id id, string value) => Element(id, Encoding.ASCII.GetBytes(value));

    private byte[] Header()
    {
        const long UnknownLength = (1L << 56) - 1;
        var intervalSeconds = lastSeconds > 0 ? lastSeconds / (pictureCount - 1) : 1 / 30.0;
        return
        [
            .. Element(Id.Ebml, Text(Id.DocType, "matroska"), Number(Id.DocTypeVersion, 2), Number(Id.DocTypeReadVersion, 2)),
            .. Opening(Id.Segment, UnknownLength),
            .. Element(
                Id.Info,
                Text(Id.Title, Invariant($"VipLive {Format} from {start.SessionSeconds:F6} s at {start.Utc.UtcDateTime:O}")),
                Text(Id.MuxingApp, "VipLive"),
                Text(Id.WritingApp, "VipLive"),
                Number(Id.Duration, BitConverter.DoubleToInt64Bits(1000 * (lastSeconds + intervalSeconds)))),
            .. Element(Id.Tracks, Element(
                Id.TrackEntry,
                Number(Id.TrackNumber, 1),
                Number(Id.TrackUid, 1),
                Number(Id.TrackType, 1),
                Text(Id.CodecId, "V_MJPEG"),
                Number(Id.DefaultDuration, (long)(1e9 * intervalSeconds)),
                Element(Id.Video, Number(Id.PixelWidth, size.Width), Number(Id.PixelHeight, size.Height)))),
        ];
    }
}
