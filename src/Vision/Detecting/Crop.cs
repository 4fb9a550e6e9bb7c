using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using VipLive.Sessions;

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
    public static Crop Whole(PictureSize picture, int longerSide)
    {
        var step = (float)Math.Max(picture.Width, picture.Height) / longerSide;
        int Padded(int length) => Math.Min(longerSide, 32 * (int)MathF.Ceiling(length / step / 32));
        return new(new Vector2(picture.Width, picture.Height) / 2, new(step, 0), Padded(picture.Width), Padded(picture.Height));
    }

    /// <summary>The same square at another resolution.</summary>
    public Crop Resampled(int pixels) => new(Center, Across * Width / pixels, pixels, pixels);

    public Vector2 ToPicture(float x, float y) => Center + (x - Width / 2f) * Across + (y - Height / 2f) * Down;

    /// <summary>Samples it bilinearly, as red, green and blue. What lies outside the picture is black.</summary>
    public void Cut(Picture picture, Span<byte> colors)
    {
        var pixels = picture.Pixels;
        var size = picture.Size;
        var index = 0;
        for (var row = 0; row < Height; row++)
        {
            var start = ToPicture(0, row);
            for (var column = 0; column < Width; column++)
            {
                var place = start + column * Across;
                var corner = Vector128.Floor(place.AsVector128()).AsVector2();
                var share = place - corner;
                var x = (int)corner.X;
                var y = (int)corner.Y;
                var above = Mix(ColorAt(pixels, size, x, y), ColorAt(pixels, size, x + 1, y), share.X);
                var below = Mix(ColorAt(pixels, size, x, y + 1), ColorAt(pixels, size, x + 1, y + 1), share.X);
                var color = Vector128.ConvertToInt32Native(Mix(above, below, share.Y) + Vector128.Create(0.5f));
                colors[index++] = (byte)color[0];
                colors[index++] = (byte)color[1];
                colors[index++] = (byte)color[2];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Mix(Vector128<float> from, Vector128<float> to, float share) =>
        from + share * (to - from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ColorAt(Span<uint> pixels, PictureSize size, int x, int y)
    {
        var pixel = (uint)x < (uint)size.Width && (uint)y < (uint)size.Height ? pixels[y * size.Width + x] : 0;
        var widened = Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(pixel).AsByte()));
        return Vector128.ConvertToSingle(widened.AsInt32());
    }
}
