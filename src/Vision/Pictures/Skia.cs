using SkiaSharp;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>What Skia does for pictures: JPEG, and drawing. It works on their own memory.</summary>
internal static class Skia
{
    private const int JpegQuality = 85;

    /// <summary>Upright by its own flag. Null if the bytes are damaged, or claim a picture past the limit.</summary>
    public static Picture? DecodeJpeg(byte[] jpeg)
    {
        NativeLibraries.RequireSkia();
        using var data = SKData.CreateCopy(jpeg);
        using var codec = SKCodec.Create(data);
        if (codec is not { EncodedFormat: SKEncodedImageFormat.Jpeg, Info: var stated }
            || Math.Max(stated.Width, stated.Height) > Limits.PictureSidePixels)
        {
            return null;
        }

        using var stored = new Picture(new(stated.Width, stated.Height));
        if (Lend(stored, pixels => codec.GetPixels(pixels.Info, pixels.GetPixels())) != SKCodecResult.Success)
            return null;
        return stored.Turned(codec.EncodedOrigin switch
        {
            SKEncodedOrigin.RightTop => 1,
            SKEncodedOrigin.BottomRight => 2,
            SKEncodedOrigin.LeftBottom => 3,
            _ => 0,
        });
    }

    public static byte[] ToJpeg(this Picture picture) => Lend(picture, pixels =>
    {
        using var data = pixels.Encode(SKEncodedImageFormat.Jpeg, JpegQuality)!;
        return data.ToArray();
    });

    public static void Draw(this Picture picture, Action<SKCanvas> draw) => Lend(picture, pixels =>
    {
        using var surface = SKSurface.Create(pixels);
        draw(surface.Canvas);
        return true;
    });

    /// <summary>A line with round ends, and so a dot if they are one point.</summary>
    public static void DrawStroke(this SKCanvas canvas, SKPoint start, SKPoint end, SKColor color, float widthPixels)
    {
        using var paint = new SKPaint
        {
            Color = color,
            StrokeWidth = widthPixels,
            StrokeCap = SKStrokeCap.Round,
            IsAntialias = true,
        };

        // Our whole numbers are the middles of pixels, and Skia's their corners.
        canvas.DrawLine(start.X + 0.5f, start.Y + 0.5f, end.X + 0.5f, end.Y + 0.5f, paint);
    }

    private static T Lend<T>(Picture picture, Func<SKPixmap, T> use)
    {
        NativeLibraries.RequireSkia();
        var layout = new SKImageInfo(picture.Size.Width, picture.Size.Height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        return picture.WithAddress(address =>
        {
            using var pixels = new SKPixmap(layout, address);
            return use(pixels);
        });
    }
}
