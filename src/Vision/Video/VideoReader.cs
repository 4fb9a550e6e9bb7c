using VipLive.Formats;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>Reads a video file's pictures as a player shows them, each with the time that the file gives it.</summary>
internal sealed class VideoReader : IDisposable
{
    private const double UsualRateHz = 30;

    // Encoders state such shapes of pixel to make up for rounding the size.
    private const double NearlySquare = 0.01;

    /// <summary>ffmpeg's filters for each number of quarter turns clockwise.</summary>
    private static readonly string[][] Turns = [[], ["transpose=clock"], ["hflip", "vflip"], ["transpose=cclock"]];

    private readonly string[] filters;

    // A live camera may have been away for any time. The length of its recording still limits it.
    private readonly bool mayPause;

    private VideoDecoder? decoder;
    private Picture? current;
    private double firstSeconds;

    private VideoReader(string path, VideoHeader header, int quarterTurns, bool mayPause)
    {
        Path = path;
        this.mayPause = mayPause;

        // The picture is turned as the display matrix turns its x axis. A matrix that mirrors sends y the other way.
        var mp4 = Mp4Header.Read(path);
        string[] flip = mp4 is { IsMirrored: true } ? ["vflip"] : [];
        var turns = (header.QuarterTurns + quarterTurns) % 4;
        filters = [.. flip, .. Turns[turns]];
        FlaggedQuarterTurns = flip.Length > 0 ? 0 : header.QuarterTurns;

        // The file's duration may be that of its sound, and its count may include pictures that were trimmed off.
        RateHz = header.RateHz ?? UsualRateHz;
        var counted = mp4 is { PictureCount: > 0 } ? mp4.PictureCount : int.MaxValue;
        StatedCount = (int)Math.Min(counted, Math.Round(header.DurationSeconds * (header.RateHz ?? 0)));

        var shown = header.PixelWidth is > 0.1 and < 10 && Math.Abs(header.PixelWidth - 1) > NearlySquare
            ? header.Size with { Width = (int)Math.Round(header.Size.Width * header.PixelWidth) }
            : header.Size;
        StoredSize = turns % 2 == 0 ? header.Size : header.Size.Turned;
        Size = turns % 2 == 0 ? shown : shown.Turned;
    }

    public string Path { get; }

    /// <summary>The size of the pictures as they are returned.</summary>
    public PictureSize Size { get; }

    /// <summary>Their size before oblong pixels were made square.</summary>
    public PictureSize StoredSize { get; }

    /// <summary>How far clockwise the file says that its pictures must be turned. They are. A mirroring is no turn.</summary>
    public int FlaggedQuarterTurns { get; }

    /// <summary>The mean rate. Phones vary theirs, so it does not give a picture's time.</summary>
    public double RateHz { get; }

    /// <summary>How many pictures the file claims to hold, or 0.</summary>
    public int StatedCount { get; }

    /// <summary>The current picture's number, from 0.</summary>
    public int Index { get; private set; } = -1;

    /// <summary>The current picture's time, from the first.</summary>
    public double TimeSeconds { get; private set; }

    /// <summary>The current picture. Share it to keep it past the next step.</summary>
    public Picture Picture => current ?? throw new InvalidOperationException("There is no current picture.");

    /// <param name="quarterTurns">How far to turn the pictures clockwise, on top of the file's own flag.</param>
    /// <exception cref="InputException">The file has no picture that can be read, or says that it is past a limit.</exception>
    public static VideoReader Open(string path, int quarterTurns = 0)
    {
        using (var file = TextFile.OpenBytes(path))
        {
            if (!file.CanSeek || file.Length == 0)
                throw new InputException(new(path), "This video is empty.", "Record or copy it again.");
        }

        var isKept = KeptVideo.ReadStart(path) is not null;
        var header = VideoDecoder.Probe(path) ?? throw new InputException(
            new(path),
            "No picture can be read from this file: it is not a video, was cut short, or uses an unusual codec.",
            "Check that it plays, and save it as an H.264 MP4.");
        var video = new VideoReader(path, header, quarterTurns, mayPause: isKept);
        if (Math.Max(video.Size.Width, video.Size.Height) > Limits.PictureSidePixels)
        {
            var cause = Invariant($"This video is {video.Size}, and the limit is {Limits.PictureSidePixels} a side.");
            throw new InputException(new(path), cause, "Scale it down.");
        }

        return video.StatedCount / video.RateHz <= Limits.TakeSeconds ? video : throw video.TooLong();
    }

    /// <summary>Steps to the next picture. False at the end.</summary>
    /// <exception cref="InputException">Its time is past a limit, or decoding has failed.</exception>
    public bool MoveNext()
    {
        current?.Dispose();
        current = null;
        decoder ??= new(Path, filters, Size);
        if (decoder.Read() is not var (picture, seconds))
            return false;
        current = picture;
        if (++Index == 0)
        {
            firstSeconds = seconds;
            return true;
        }

        // Some files stamp nothing, or stamp two pictures alike.
        var stamped = Math.Round(seconds - firstSeconds, 6);
        var beforeSeconds = TimeSeconds;
        TimeSeconds = stamped > TimeSeconds ? stamped : Math.Round(TimeSeconds + 1 / RateHz, 6);
        if (TimeSeconds - beforeSeconds is > Limits.GapSeconds and var gapSeconds && !mayPause)
        {
            var cause = Invariant(
                $"Time jumps by {gapSeconds:0} s after {beforeSeconds:0.0} s, and the limit is {Limits.GapSeconds} s.");
            throw new InputException(new(Path), cause, "Split the video there.");
        }

        return TimeSeconds <= Limits.TakeSeconds ? true : throw TooLong();
    }

    public void Dispose()
    {
        current?.Dispose();
        decoder?.Dispose();
    }

    private InputException TooLong() =>
        new(new(Path), Invariant($"This video runs past the limit of {Limits.TakeSeconds / 3600} hours."), "Split it.");
}
