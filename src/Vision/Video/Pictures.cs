using OpenCvSharp;
using VipLive.Sessions;

namespace VipLive.Vision;

internal static class Pictures
{
    public static PictureSize SizeOf(Mat picture) => new(picture.Width, picture.Height);

    /// <summary>Takes a picture over, and returns it turned clockwise.</summary>
    public static Mat Turn(Mat picture, int quarterTurns)
    {
        if (quarterTurns == 0)
            return picture;
        using var original = picture;
        var turned = new Mat();
        Cv2.Rotate(original, turned, (RotateFlags)(quarterTurns - 1));
        return turned;
    }

    /// <summary>Another handle on the same pixels, which live until the last handle is disposed of.</summary>
    public static Mat Share(Mat picture) => new(picture, new Rect(default, picture.Size()));

    /// <summary>A JPEG, PNG or other picture file in BGR, or null if the bytes are none.</summary>
    public static Mat? Decode(byte[] bytes)
    {
        NativeLibraries.RequireOpenCv();
        try
        {
            var picture = bytes.Length == 0 ? new() : Cv2.ImDecode(bytes, ImreadModes.Color);
            if (!picture.Empty())
                return picture;
            picture.Dispose();
        }
        catch (OpenCVException error)
        {
            // It throws, instead of returning nothing, when a damaged header claims a huge size.
            CameraLog.Shared.PictureDamaged(error);
        }

        return null;
    }

    public static byte[] EncodeJpeg(Mat picture) => picture.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 85));
}
