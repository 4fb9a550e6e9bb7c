using System.Numerics;
using OpenCvSharp;

namespace VipLive.Vision;

/// <summary>The part of a picture that a network is shown: a turned and scaled rectangle, of so many pixels of its own.</summary>
/// <param name="Across">The step in the picture for one of its pixels to the right.</param>
internal readonly record struct Crop(Vector2 Center, Vector2 Across, int Width, int Height)
{
    /// <summary>Its width in the picture's pixels.</summary>
    public float Side => Across.Length() * Width;

    private Vector2 Down => new(-Across.Y, Across.X);

    /// <summary>A square whose top lies in the given direction.</summary>
    public static Crop Square(Vector2 center, Vector2 up, float side, int pixels)
    {
        var direction = up.LengthSquared() > 0 ? Vector2.Normalize(up) : -Vector2.UnitY;
        return new(center, new Vector2(-direction.Y, direction.X) * side / pixels, pixels, pixels);
    }

    /// <summary>A whole picture, padded to multiples of 32.</summary>
    public static Crop Whole(Size picture, int longerSide)
    {
        var step = (float)Math.Max(picture.Width, picture.Height) / longerSide;
        int Padded(int length) => Math.Min(longerSide, 32 * (int)MathF.Ceiling(length / step / 32));
        return new(new Vector2(picture.Width, picture.Height) / 2, new(step, 0), Padded(picture.Width), Padded(picture.Height));
    }

    /// <summary>The same square at another resolution.</summary>
    public Crop Resampled(int pixels) => new(Center, Across * Width / pixels, pixels, pixels);

    public Vector2 ToPicture(float x, float y) => Center + (x - Width / 2f) * Across + (y - Height / 2f) * Down;

    public Mat Cut(Mat picture)
    {
        var origin = ToPicture(0, 0);
        using var pictureFromCrop = Mat.FromArray(new double[,] { { Across.X, Down.X, origin.X }, { Across.Y, Down.Y, origin.Y } });
        var pixels = new Mat();
        Cv2.WarpAffine(picture, pixels, pictureFromCrop, new(Width, Height), InterpolationFlags.Linear | InterpolationFlags.WarpInverseMap);
        return pixels;
    }
}
