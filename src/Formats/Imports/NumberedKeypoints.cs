using System.Text.RegularExpressions;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Keypoints as other people's detectors write them, whose pictures are numbered and not timed.</summary>
internal abstract partial class NumberedKeypoints(string path)
{
    protected string FilePath => path;

    /// <summary>Null if the file is in none of these formats.</summary>
    public static NumberedKeypoints? Recognize(string path, FileHead head) =>
        AlphaPoseFile.Recognizes(head) ? new AlphaPoseFile(path)
        : DeepLabCutFile.Recognizes(head) ? new DeepLabCutFile(path, head)
        : null;

    /// <summary>The layouts that fit the first person. Any will do if there is nobody.</summary>
    public abstract IReadOnlyList<KeypointLayout> FittingLayouts();

    /// <summary>The camera with its layout settled.</summary>
    public CameraSettings Complete(CameraSettings camera) => camera.IsLayoutGiven ? camera : FittingLayouts() switch
    {
        [var only] => camera with { Layout = only },
        var several => throw new InputException(
            camera.Location,
            Invariant($"The people in {Path.GetFileName(path)} have {several[0].PointCount} points, ")
                + "which come in several orders.",
            KeypointLinesReader.AskForLayout(several)),
    };

    /// <param name="startSeconds">When picture number 0 was taken.</param>
    public TimeSeries<KeypointFrame> Read(KeypointLayout layout, double rateHz, double startSeconds)
    {
        var frames = new TimeSeries<KeypointFrame>(path, frame => frame.TimeSeconds, []);
        foreach (var (location, number, people) in Pictures(layout))
        {
            if (people is null)
                frames.Skip(location, "the picture is not complete");
            else
                frames.Add(location, new(number, startSeconds + number / rateHz, people));
        }

        return frames;
    }

    /// <summary>In order of their numbers.</summary>
    protected abstract IEnumerable<Picture> Pictures(KeypointLayout layout);

    /// <summary>A picture's name: that of its video, and the last number in it.</summary>
    [GeneratedRegex(@"^(?!\.)(.*?)([0-9]{1,18})[^0-9]*$")]
    protected static partial Regex NumberedName();

    /// <param name="People">Null if the picture was cut short or is damaged.</param>
    protected readonly record struct Picture(SourceLocation Location, long Number, IReadOnlyList<Detection>? People);
}
