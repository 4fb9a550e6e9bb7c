using System.Text;
using CsCheck;
using OpenCvSharp;

namespace VipLive.Vision.Tests;

public class MjpegSplitterTests
{
    private static readonly byte[] Header = Encoding.ASCII.GetBytes("\r\n--frame\r\nContent-Type: image/jpeg\r\nContent-Length: 1\r\n\r\n");

    [Fact]
    public void Pictures_come_out_whole_however_the_stream_is_cut()
    {
        // The second holds a whole JPEG in a segment, as a thumbnail does.
        var thumbnail = Noise(8);
        byte[] segment = [0xFF, 0xE1, (byte)((thumbnail.Length + 2) >> 8), (byte)(thumbnail.Length + 2), .. thumbnail];
        byte[][] pictures =
        [
            Noise(40),
            [0xFF, 0xD8, .. segment, .. Noise(24)[2..]],
            Noise(32, ImwriteFlags.JpegProgressive),
            Noise(48, ImwriteFlags.JpegRstInterval),
        ];
        byte[] stream = [.. pictures.SelectMany(picture => Header.Concat(picture))];
        Gen.Int[1, 3000].Sample(
            length =>
            {
                var splitter = new MjpegSplitter();
                Assert.Equal(
                    pictures, stream.Chunk(length).SelectMany(chunk => splitter.Add(chunk, 0)).Select(found => found.Jpeg).ToArray());
            },
            seed: "0000000000aa",
            iter: 60);
    }

    [Fact]
    public void A_picture_that_was_cut_short_is_dropped_and_the_next_has_the_time_of_its_first_bytes()
    {
        var splitter = new MjpegSplitter();
        var picture = Noise(64);
        Assert.Empty(splitter.Add([.. picture[..^500], .. Header], 1));
        Assert.Empty(splitter.Add(picture.AsSpan(0, 100), 2));
        var (jpeg, startedSeconds) = Assert.Single(splitter.Add(picture.AsSpan(100), 3));
        Assert.Equal(picture, jpeg);
        Assert.Equal(2, startedSeconds);
    }

    [Fact]
    public void A_picture_past_the_limit_is_dropped()
    {
        var splitter = new MjpegSplitter();
        Assert.Empty(splitter.Add([0xFF, 0xD8, .. new byte[MjpegSplitter.LargestPictureBytes], 0xFF, 0xD9], 0));
        Assert.Single(splitter.Add(Noise(8), 0));
    }

    private static byte[] Noise(int side, ImwriteFlags option = ImwriteFlags.JpegOptimize)
    {
        BoardPhotographs.RequireOpenCv();
        using var picture = new Mat(side, side, MatType.CV_8UC3);
        Cv2.Randu(picture, Scalar.All(0), Scalar.All(255));
        return picture.ImEncode(".jpg", new ImageEncodingParam(option, 1));
    }
}
