using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>Unbroken captured motion on our skeleton, with the actor's own proportions and the floor at 0.</summary>
/// <param name="Name">CMU's name, actor and trial, such as <c>16_15</c>. Pieces of one trial share it.</param>
internal sealed record Clip(string Name, Proportions Proportions, Pose[] Frames)
{
    public const int RateHz = 60;

    /// <summary>The rate from which the frames were interpolated. Slow rates soften impacts.</summary>
    public int SourceHz { get; init; } = RateHz;

    public bool HasWrists { get; init; } = true;

    public string Actor => Name.Split('_')[0];
    public double DurationSeconds => (Frames.Length - 1.0) / RateHz;

    /// <summary>Moved so that a low percentile of its lowest point is at 0, since many clips jump or climb.</summary>
    public Clip OnTheFloor()
    {
        var points = Enum.GetValues<ContactPoint>();
        var floor = Vector3D.UnitY * Frames.Select(pose => points.Min(point => point.Underside(pose, Proportions).Y))
            .Order().ElementAt(Frames.Length / 5);
        Pose Lower(Pose pose) => Pose.FromWorldRotations(Proportions, pose.Positions[0] - floor, pose.WorldFromBone);
        return this with { Frames = Array.ConvertAll(Frames, Lower) };
    }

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
        var proportions =
            Proportions with { Offsets = [.. Skeleton.Joints.Select(joint => Proportions[joint.Mirror()].Mirrored())] };
        Pose Mirror(Pose pose) =>
            Pose.FromWorldRotations(
                proportions,
                pose.Positions[0].Mirrored(),
                [.. Skeleton.Joints.Select(joint => pose.WorldFrom(joint.Mirror()).Mirrored())]);
        return this with { Proportions = proportions, Frames = Array.ConvertAll(Frames, Mirror) };
    }
}
