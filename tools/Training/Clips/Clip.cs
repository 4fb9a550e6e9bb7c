using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>Unbroken captured motion on our skeleton, with the actor's own proportions and the floor at 0.</summary>
/// <param name="Name">CMU's name, actor and trial, such as <c>16_15</c>. Pieces of one trial share it.</param>
internal sealed record Clip(string Name, Proportions Proportions, Pose[] Frames)
{
    public const int RateHz = 60;

    public string Actor => Name.Split('_')[0];
    public double DurationSeconds => (Frames.Length - 1.0) / RateHz;

    /// <summary>Without what is faster than about 8 Hz, which is mostly the markers' own shake.</summary>
    public Clip Smoothed()
    {
        // Two passes of the filter [1 2 1] / 4.
        static Rotation Middle(Rotation before, Rotation now, Rotation after) =>
            Rotation.Slerp(now, Rotation.Slerp(before, after, 0.5), 0.5).Normalized();
        Pose[] Pass(Pose[] frames) =>
        [
            .. frames.Select((now, index) => index == 0 || index == frames.Length - 1 ? now : Pose.FromWorldRotations(
                Proportions,
                (frames[index - 1].Positions[0] + 2 * now.Positions[0] + frames[index + 1].Positions[0]) / 4,
                [.. frames[index - 1].WorldFromBone.Zip(now.WorldFromBone, frames[index + 1].WorldFromBone)
                    .Select(bone => Middle(bone.First, bone.Second, bone.Third))])),
        ];
        return this with { Frames = Pass(Pass(Frames)) };
    }

    /// <summary>The same motion with left and right exchanged.</summary>
    public Clip Mirrored()
    {
        var proportions = Proportions with { Offsets = [.. Skeleton.Joints.Select(joint => Proportions[joint.Mirror()].Mirrored())] };
        Pose Mirror(Pose pose) => Pose.FromWorldRotations(
            proportions, pose.Positions[0].Mirrored(), [.. Skeleton.Joints.Select(joint => pose.WorldFrom(joint.Mirror()).Mirrored())]);
        return new(Name, proportions, Array.ConvertAll(Frames, Mirror));
    }
}
