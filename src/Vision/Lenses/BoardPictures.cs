using OpenCvSharp;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Collects views of a board from videos, picture files and folders of pictures.</summary>
internal sealed class BoardPictures(BoardFinder finder)
{
    // More views than this add time, not accuracy.
    private const int MostPicturesOfVideo = 80;
    private const long LargestPictureBytes = 256 << 20;

    private static readonly string[] PictureExtensions = [".jpg", ".jpeg", ".png", ".bmp", ".tif", ".tiff", ".webp"];

    public List<BoardView> Views { get; } = [];
    public int PictureCount { get; private set; }
    public PictureSize Size { get; private set; }

    public void Read(IEnumerable<string> paths, Action<double> advance, CancellationToken cancellation)
    {
        NativeLibraries.RequireOpenCv();
        var files = paths.SelectMany(Expand).ToList();
        foreach (var (index, file) in files.Index())
        {
            foreach (var (picture, fraction) in IsPicture(file) ? [(ReadPicture(file), 1)] : Sample(file))
            {
                using (picture)
                    Add(picture, file);
                advance((index + fraction) / files.Count);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private static bool IsPicture(string path) => PictureExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static List<string> Expand(string path)
    {
        if (!Directory.Exists(path))
            return [path];

        // Names with a leading dot include the sidecars that macOS leaves on other systems' disks.
        var pictures = Directory.GetFiles(path).Where(file => IsPicture(file) && !Path.GetFileName(file).StartsWith('.'))
            .Order(StringComparer.Ordinal).ToList();
        return pictures.Count > 0
            ? pictures
            : throw new InputException(new(path), "This folder holds no JPEG or PNG pictures.", "Name a video or pictures.");
    }

    private static Mat ReadPicture(string path)
    {
        using var file = TextFile.OpenBytes(path);
        var bytes = new byte[file.Length <= LargestPictureBytes ? file.Length : 0];
        file.ReadExactly(bytes);
        return Decode(bytes)
            ?? throw new InputException(
                new(path),
                $"This picture cannot be read, or is over {Limits.PictureSidePixels} pixels a side.",
                "Remove it, or save it as JPEG or PNG.");
    }

    private static IEnumerable<(Mat Picture, double Fraction)> Sample(string path)
    {
        using var video = VideoReader.Open(path);
        var step = video.StatedCount > 0 ? 1 + (video.StatedCount - 1) / MostPicturesOfVideo : (int)Math.Ceiling(video.RateHz / 2);
        while (video.MoveNext())
        {
            if (video.Index % step == 0)
                yield return (ToGray(video.Picture), Math.Min(1, (double)video.Index / Math.Max(1, video.StatedCount)));
        }
    }

    private static Mat ToGray(Picture picture) => picture.WithAddress(address =>
    {
        using var colors = Mat.FromPixelData(picture.Size.Height, picture.Size.Width, MatType.CV_8UC4, address);
        return colors.CvtColor(ColorConversionCodes.RGBA2GRAY);
    });

    /// <summary>A JPEG, PNG or other picture file in grey, or null if the bytes are none.</summary>
    private static Mat? Decode(byte[] bytes)
    {
        try
        {
            var picture = bytes.Length == 0 ? new() : Cv2.ImDecode(bytes, ImreadModes.Grayscale);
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

    private void Add(Mat picture, string path)
    {
        var size = new PictureSize(picture.Width, picture.Height);
        if (PictureCount++ > 0 && size != Size)
        {
            throw new InputException(
                new(path), $"This is {size}, and the pictures before it are {Size}.", "Use one camera, at one size and one way up.");
        }

        Size = size;
        if (finder.Find(picture) is { } view)
            Views.Add(view);
    }
}
