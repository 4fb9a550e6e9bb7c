using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>Unbroken captured motion on our skeleton, with the actor's own proportions and the floor at 0.</summary>
/// <param name="Name">CMU's name, actor and trial, such as <c>16_15</c>. Pieces of one trial share it.</param>
internal sealed record Clip(string Name, Proportions Proportions, Pose[] Frames)
{
    public const int RateHz = 60;

    public string Actor => Name.Split('_')[0];
    public double DurationSeconds => (Frames.Length - 1.0) / RateHz;

    /// <summary>The same motion with left and right exchanged.</summary>
    public Clip Mirrored()
    {
        var proportions = Proportions with { Offsets = [.. Skeleton.Joints.Select(joint => Proportions[joint.Mirror()].Mirrored())] };
        Pose Mirror(Pose pose) => Pose.FromWorldRotations(
            proportions, pose.Positions[0].Mirrored(), [.. Skeleton.Joints.Select(joint => pose.WorldFrom(joint.Mirror()).Mirrored())]);
        return new(Name, proportions, Array.ConvertAll(Frames, Mirror));
    }
}
