using System.Runtime.InteropServices;
using OpenCvSharp;
using OpenCvSharp.Aruco;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

/// <summary>Renders a board of 8 by 6 squares through a known lens, in nine places across a picture of 640 by 480.</summary>
internal static class BoardPhotographs
{
    private const int SquarePixels = 40;

    public static Lens Lens { get; } = new(500, 502, 324, 236) { K1 = -0.3, K2 = 0.1, P1 = 0.002, P2 = -0.001 };

    private static Vector3D[] Rays { get; } = [.. Enumerable.Range(0, 640 * 480).Select(pixel => Lens.Unproject(pixel % 640, pixel / 640))];

    public static void RequireOpenCv()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64,
            "A build has OpenCV on Linux for x64 only.");
        NativeLibraries.RequireOpenCv();
    }

    public static void Write(string folder, bool isCharuco, double tiltRadians)
    {
        RequireOpenCv();
        using var board = Draw(isCharuco);
        for (var view = 0; view < 9; view++)
        {
            var across = view % 3 - 1;
            var down = view / 3 - 1;
            var boardFromCamera = Rotation.Exp(new(tiltRadians * down, -tiltRadians * across, 0.02 * view)).Inverse();
            var camera = boardFromCamera * -new Vector3D(4.2 * across, 2.6 * down, 15);
            var places = Array.ConvertAll(Rays, ray =>
            {
                var direction = boardFromCamera * ray;
                var hit = camera - direction * (camera.Z / direction.Z);
                return new Vec2f((float)((hit.X + 4) * SquarePixels - 0.5), (float)((hit.Y + 3) * SquarePixels - 0.5));
            });
            using Mat map = Mat.FromPixelData(480, 640, MatType.CV_32FC2, places), none = new(), photograph = new();
            Cv2.Remap(board, photograph, map, none, borderValue: Scalar.White);
            photograph.ImWrite(Path.Combine(folder, $"view{view}.png"));
        }
    }

    private static Mat Draw(bool isCharuco)
    {
        var picture = new Mat(6 * SquarePixels, 8 * SquarePixels, MatType.CV_8UC1, Scalar.White);
        foreach (var square in Enumerable.Range(0, 48).Where(square => (square % 8 + square / 8) % 2 == 0))
            picture.Rectangle(new Rect(square % 8 * SquarePixels, square / 8 * SquarePixels, SquarePixels, SquarePixels), Scalar.Black, -1);
        if (isCharuco)
        {
            using var dictionary = CvAruco.GetPredefinedDictionary(PredefinedDictionaryType.Dict5X5_100);
            using var board = new CharucoBoard(8, 6, 1, 0.7f, dictionary);
            board.GenerateImage(picture.Size(), picture, 0, 1);
        }

        return picture;
    }
}
