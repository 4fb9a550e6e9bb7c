using OpenCvSharp;

namespace VipLive.Vision.Tests;

public sealed class LensCalibrationTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false, 8, 6)]
    [InlineData(false, 7, 5)]
    [InlineData(true, 6, 8)]
    public void A_strong_barrel_is_recovered_however_the_board_is_counted(bool isCharuco, int columns, int rows)
    {
        BoardPhotographs.Write(folder.Root, isCharuco, tiltRadians: 0.45);
        var calibration = Calibrate(new(columns, rows, isCharuco));
        Assert.InRange(calibration.ViewCount, 8, 9);
        Assert.InRange(calibration.ErrorPixels, 0.001, 0.4);
        for (var x = 60; x < 640; x += 130)
        {
            var pixel = calibration.Lens.Project(BoardPhotographs.Lens.Unproject(x, 120));
            Assert.InRange(double.Hypot(pixel.X - x, pixel.Y - 120), 0, 5);
        }
    }

    [Fact]
    public void Views_that_all_face_the_camera_are_refused()
    {
        BoardPhotographs.Write(folder.Root, isCharuco: false, tiltRadians: 0);
        Refusal.At(0, "Tilt it", () => Calibrate(new(8, 6, isCharuco: false)));
    }

    [Fact]
    public void A_picture_of_another_size_or_a_damaged_one_is_named()
    {
        BoardPhotographs.RequireOpenCv();
        using Mat wide = new(48, 64, MatType.CV_8UC3, Scalar.White), tall = new(64, 48, MatType.CV_8UC3, Scalar.White);
        wide.ImWrite(folder.Locate("a.png"));
        tall.ImWrite(folder.Locate("c.JPG"));
        Refusal.At(0, "c.JPG: This is 48 x 64", () => Calibrate(new(8, 6, isCharuco: false)));
        folder.Write("b.png", "damaged");
        Refusal.At(0, "b.png: This picture cannot be read", () => Calibrate(new(8, 6, isCharuco: false)));
    }

    private LensCalibration Calibrate(BoardFinder finder)
    {
        var pictures = new BoardPictures(finder);
        pictures.Read([folder.Root], _ => { }, TestContext.Current.CancellationToken);
        return LensCalibration.Fit(pictures.Views, pictures.Size);
    }
}
