using VipLive.Training.Clips;

namespace VipLive.Training.Motions;

/// <summary>All the clips, and how often each half second of them is played from.</summary>
internal sealed class Repertoire
{
    private const int MomentFrames = Clip.RateHz / 2;
    private const int LeadFrames = 3 * Clip.RateHz;

    private readonly List<(SourceClip Clip, int Frame)> moments = [];
    private readonly List<double> cumulativeWeights = [];

    public Repertoire(IReadOnlyList<SourceClip> clips)
    {
        var actorFrames =
            clips.GroupBy(clip => clip.Actor).ToDictionary(own => own.Key, own => own.Sum(clip => clip.FrameCount));
        var total = 0.0;
        foreach (var clip in clips)
        {
            // Short trials, which hold most of the running, and rare actors get more than their share. So do the clips
            // whose accelerations are whole.
            var weight = Math.Pow(clip.FrameCount, -0.15) * Math.Pow(actorFrames[clip.Actor], -0.2)
                * clip.SourceHz switch { >= 60 => 2, >= 24 => 1, _ => 0.6 };
            for (var frame = 0; frame + MomentFrames <= clip.FrameCount; frame += MomentFrames)
            {
                // Few clips leave their feet, and users do. What leads there counts as being there. Brisk motion is
                // the hardest to follow.
                var posture = clip.Postures[frame..Math.Min(frame + LeadFrames, clip.FrameCount)].Max();
                moments.Add((clip, frame));
                total += weight * posture switch
                {
                    Posture.OnFloor => clip.IsMadeUp ? 0.8 : 9,
                    Posture.Seated => clip.IsMadeUp ? 1 : 3,
                    _ => 0.7 + 0.5 * Math.Min(clip.Paces[frame], 4),
                };
                cumulativeWeights.Add(total);
            }
        }
    }

    public (SourceClip Clip, int Frame) Draw(Dice dice)
    {
        var found = cumulativeWeights.BinarySearch(dice.Uniform(0, cumulativeWeights[^1]));
        var (clip, frame) = moments[found < 0 ? ~found : found];
        return (clip, frame + dice.Below(MomentFrames));
    }
}
