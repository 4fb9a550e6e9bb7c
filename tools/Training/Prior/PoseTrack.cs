using System.Globalization;
using VipLive.Body;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Prior;

/// <summary>A clip as the pose prior sees it, with collars that move as real ones do.</summary>
/// <param name="Person">The actor, or their mirror image.</param>
/// <param name="IsWhole">Whether it has every joint, at its full rate.</param>
internal sealed record PoseTrack(string Person, bool IsWhole, double[][] Frames)
{
    public const int RateHz = 30;

    // The other clips are twelve times as long, and mostly of people who stand with their elbows bent. At this stride
    // they make up over a third of the frames, and bring their actors' habits in full.
    private const int ResampledStride = 20;

    /// <summary>The clip and its mirror image.</summary>
    public static PoseTrack[] Of(Clip clip)
    {
        var noise = new Noise(ulong.Parse(clip.Actor, CultureInfo.InvariantCulture));

        // An elbow's carrying angle never varies within a person, so the estimator has it as a habit of its own.
        var anatomy = Anatomy.Draw(noise, scale: noise["scale"].Uniform(0, 1.2)) with { CarryingRadians = 0 };

        var isWhole = clip.SourceHz == Clip.RateHz && clip.HasWrists;
        var stride = Clip.RateHz / RateHz * (isWhole ? 1 : ResampledStride);
        PoseTrack Track(Clip own, string person) => new(
            person,
            isWhole,
            [
                .. own.Frames.Where((_, index) => index % stride == 0)
                    .Select(pose => PosePrior.CoordinatesOf(anatomy.ApplyTo(pose, own.Proportions))),
            ])
        {
            FrameSeconds = (double)stride / Clip.RateHz,
        };
        return [Track(clip, clip.Actor), Track(clip.Mirrored(), clip.Actor + " mirrored")];
    }

    public double FrameSeconds { get; private init; }
}
