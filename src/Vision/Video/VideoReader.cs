using OpenCvSharp;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>Reads a video file's pictures upright, each with the time that the file gives it.</summary>
internal sealed class VideoReader : IDisposable
{
    private const double UsualRateHz = 30;

    private readonly VideoCapture capture;
    private readonly int quarterTurns;
    private readonly double firstSeconds;

    // A live camera may have been away for any time. The length of its recording still limits it.
    private readonly bool mayPause;

    private VideoReader(string path, VideoCapture capture, int quarterTurns, bool mayPause)
    {
        Path = path;
        this.capture = capture;
        this.quarterTurns = quarterTurns;
        this.mayPause = mayPause;
        FlaggedQuarterTurns = (int)Math.Round(capture.Get(VideoCaptureProperties.OrientationMeta) / 90) & 3;

        // A file without a rate, as browsers record them, gets that of its stamps' unit, and a count to match.
        (RateHz, StatedCount) = capture.Fps is >= 1 and < 1000 and var rate ? (rate, Math.Max(0, capture.FrameCount)) : (UsualRateHz, 0);
        firstSeconds = capture.Get(VideoCaptureProperties.PosMsec) / 1000;
        var size = new PictureSize(capture.FrameWidth, capture.FrameHeight);
        Size = quarterTurns % 2 == 0 ? size : size.Turned;
    }

    public string Path { get; }

    /// <summary>The size of the pictures as they are returned.</summary>
    public PictureSize Size { get; }

    /// <summary>How far clockwise the file says that its pictures must be turned. They are.</summary>
    public int FlaggedQuarterTurns { get; }

    /// <summary>The mean rate. Phones vary theirs, so it does not give a picture's time.</summary>
    public double RateHz { get; }

    /// <summary>How many pictures the file claims to hold, or 0.</summary>
    public int StatedCount { get; }

    /// <summary>The current picture's number, from 0.</summary>
    public int Index { get; private set; } = -1;

    /// <summary>The current picture's time, from the first.</summary>
    public double TimeSeconds { get; private set; }

    /// <param name="quarterTurns">How far to turn the pictures clockwise, on top of the file's own flag.</param>
    /// <exception cref="InputException">The file has no picture that can be read, or says that it is past a limit.</exception>
    public static VideoReader Open(string path, int quarterTurns = 0)
    {
        using (var file = TextFile.OpenBytes(path))
        {
            if (!file.CanSeek || file.Length == 0)
                throw new InputException(new(path), "This video is empty.", "Record or copy it again.");
        }

        NativeLibraries.RequireOpenCv();
        var isKept = KeptVideo.ReadStart(path) is not null;

        // With a full path FFmpeg cannot take the start of the name for a protocol.
        var capture = new VideoCapture(System.IO.Path.GetFullPath(path), VideoCaptureAPIs.FFMPEG);
        if (capture.IsOpened() && capture.Set(VideoCaptureProperties.OrientationAuto, 1) && capture.Grab())
            return new VideoReader(path, capture, quarterTurns, mayPause: isKept).WithinLimits();

        capture.Dispose();
        throw new InputException(
            new(path),
            "No picture can be read from this file: it is not a video, was cut short, or uses an unusual codec.",
            "Check that it plays, and save it as an H.264 MP4.");
    }

    /// <summary>Steps to the next picture. False at the end.</summary>
    /// <exception cref="InputException">Its time is past a limit.</exception>
    public bool MoveNext()
    {
        if (Index >= 0 && !capture.Grab())
            return false;

        // Some files stamp nothing, or stamp two pictures alike.
        var stamped = Math.Round(capture.Get(VideoCaptureProperties.PosMsec) / 1000 - firstSeconds, 6);
        var beforeSeconds = TimeSeconds;
        TimeSeconds = ++Index == 0 ? 0 : stamped > TimeSeconds ? stamped : Math.Round(TimeSeconds + 1 / RateHz, 6);
        if (TimeSeconds - beforeSeconds is > Limits.GapSeconds and var gapSeconds && !mayPause)
        {
            var cause = Invariant($"Time jumps by {gapSeconds:0} s after {beforeSeconds:0.0} s, and the limit is {Limits.GapSeconds} s.");
            throw new InputException(new(Path), cause, "Split the video there.");
        }

        return TimeSeconds <= Limits.TakeSeconds ? true : throw TooLong();
    }

    /// <summary>The current picture, in BGR. The caller disposes of it.</summary>
    public Mat Picture()
    {
        var picture = new Mat();
        if (!capture.Retrieve(picture))
        {
            picture.Dispose();
            throw new InputException(new(Path), Invariant($"The picture at {TimeSeconds:0.00} s is damaged."), "Save the video again.");
        }

        return Pictures.Turn(picture, quarterTurns);
    }

    public void Dispose() => capture.Dispose();

    private VideoReader WithinLimits()
    {
        var isTooLarge = Math.Max(Size.Width, Size.Height) > Limits.PictureSidePixels;
        if (!isTooLarge && StatedCount / RateHz <= Limits.TakeSeconds)
            return this;

        Dispose();
        throw isTooLarge
            ? new(new(Path), Invariant($"This video is {Size}, and the limit is {Limits.PictureSidePixels} a side."), "Scale it down.")
            : TooLong();
    }

    private InputException TooLong() =>
        new(new(Path), Invariant($"This video runs past the limit of {Limits.TakeSeconds / 3600} hours."), "Split it.");
}
