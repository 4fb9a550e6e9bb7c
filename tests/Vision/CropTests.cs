using OpenCvSharp;

namespace VipLive.Vision.Tests;

public class CropTests
{
    [Fact]
    public void A_turned_crop_over_the_edge_has_the_pixels_that_OpenCV_gives()
    {
        BoardPhotographs.RequireOpenCv();
        using var picture = new Picture(new(90, 70));
        new Random(1).NextBytes(picture.Bytes.Span);
        var crop = Crop.Square(new(60.3f, 20.8f), up: new(1, -2), side: 101, pixels: 64);
        var ours = new byte[3 * 64 * 64];
        crop.Cut(picture, ours);

        var origin = crop.ToPicture(0, 0);
        var (x, y) = (crop.Across.X, crop.Across.Y);
        using var pictureFromCrop = Mat.FromArray(new double[,] { { x, -y, origin.X }, { y, x, origin.Y } });
        using var whole = Mat.FromPixelData(70, 90, MatType.CV_8UC4, picture.Bytes.ToArray());
        using var warped =
            whole.WarpAffine(pictureFromCrop, new(64, 64), InterpolationFlags.Linear | InterpolationFlags.WarpInverseMap);
        using var theirs = warped.CvtColor(ColorConversionCodes.RGBA2RGB);
        using var cut = Mat.FromPixelData(64, 64, MatType.CV_8UC3, ours);

        // It may round places to a 32nd of a pixel, which in noise is worth a level or two.
        Assert.InRange(Cv2.Norm(theirs, cut, NormTypes.L1) / ours.Length, 0, 1);
        Assert.InRange(Cv2.Norm(theirs, cut, NormTypes.INF), 0, 8);
        Assert.Equal([0, 0, 0], ours[..3]);
    }
}
