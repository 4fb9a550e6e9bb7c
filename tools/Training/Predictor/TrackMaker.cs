using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>
/// Cuts tracks from the clips and varies them, since half an hour of a dozen actors is soon learned by heart: mirrored,
/// faster or slower, backwards, on another body, with other habits of posture, with another clip's arms, or
/// under an <see cref="Improvisation"/>.
/// </summary>
internal sealed class TrackMaker
{
    private const int CaseFrames = 120;
    private const int PastFrames = (int)(SensorTaps.PastSeconds * Clip.RateHz) + 2;
    private const int FutureFrames = (int)(SensorTaps.FutureSeconds * Clip.RateHz) + 2;

    private readonly Dice dice;
    private readonly SourceClip[] sources;
    private readonly double[] cumulativeShares;

    public TrackMaker(IReadOnlyList<Clip> clips, Dice dice)
    {
        this.dice = dice;
        sources = [.. clips.Concat(clips.Select(clip => clip.Mirrored())).Select(clip => new SourceClip(clip))];

        // Short trials and rare actors get more than their share of time. Most walking and running is in those.
        var actorSeconds = clips.GroupBy(clip => clip.Actor)
            .ToDictionary(group => group.Key, group => group.Sum(clip => clip.DurationSeconds));
        var total = 0.0;
        cumulativeShares = Array.ConvertAll(
            sources, source => total += Math.Pow(source.Clip.DurationSeconds, 0.85) / Math.Pow(actorSeconds[source.Clip.Actor], 0.25));
    }

    /// <summary>A track, and the frames in it that have all the past and future that their clip has.</summary>
    public (Track Track, int FirstFrame, int FrameCount) Make()
    {
        var source = Pick();

        // Only the long trials make sense in slow motion. The short ones are runs and jumps.
        var isSlow = source.Clip.DurationSeconds > 6 && dice.Chance(0.1);
        var speed = isSlow ? dice.Uniform(0.3, 0.7) : Math.Exp(Math.Clamp(0.14 * dice.Gaussian(), -0.3, 0.3));
        var available = (int)((source.FrameCount - 1) / speed);
        var middle = dice.Below(available);
        var first = Math.Max(middle - CaseFrames / 2, 1);
        var last = Math.Min(middle + CaseFrames / 2, available - 2);
        var start = Math.Max(first - PastFrames, 0);
        var end = Math.Min(last + FutureFrames + 1, available);
        var isBackwards = dice.Chance(0.08);
        double Place(int frame) => (isBackwards ? available - 1 - frame : frame) * speed;

        var proportions = Vary(source.Clip.Proportions);
        var scale = proportions.HeightMeters / source.Clip.Proportions.HeightMeters;
        var oddness = dice.Uniform(0.4, 1.7);
        var straighteningDegrees = dice.Chance(0.2) ? dice.Uniform(0, 14) : 0;
        var habits = Habits(oddness, straighteningDegrees);
        var otherHabits = Habits(oddness, straighteningDegrees);
        var arms = dice.Chance(0.25) && Pick() is var other && other.FrameCount > end - start + 1 ? other : null;
        var armStart = arms is null ? 0 : dice.Below(arms.FrameCount - (end - start));

        var isStanding = Enumerable.Range(start, end - start).All(frame => source.IsStanding((int)Place(frame)));
        var improvisation = dice.Chance(isStanding ? 0.5 : 0.1)
            ? new Improvisation(dice, (end - start) / (double)Clip.RateHz, isStanding) : null;

        var poses = new Pose[end - start];
        var contacts = new bool[poses.Length][];
        var bones = new Rotation[Skeleton.JointCount];
        for (var frame = 0; frame < poses.Length; frame++)
        {
            var index = (int)Place(start + frame);
            var fraction = Place(start + frame) % 1;
            for (var joint = 0; joint < bones.Length; joint++)
            {
                var captured = arms is not null && joint >= (int)Joint.LeftShoulder
                    ? arms.ParentFromBone[armStart + frame][joint]
                    : Mix(source.ParentFromBone[index][joint], source.ParentFromBone[index + 1][joint], fraction);
                bones[joint] = (captured * Mix(habits[joint], otherHabits[joint], (double)frame / (2 * CaseFrames))).Normalized();
            }

            var pelvis = Vector3D.Lerp(source.Clip.Frames[index].Positions[0], source.Clip.Frames[index + 1].Positions[0], fraction);
            poses[frame] = Pose.FromLocalRotations(proportions, pelvis * scale, bones);
            poses[frame] = improvisation?.Apply(proportions, poses[frame], bones, frame / (double)Clip.RateHz) ?? poses[frame];
            contacts[frame] = source.Contacts[fraction < 0.5 ? index : index + 1];
        }

        return (new(proportions, poses, contacts, new Noise(dice.Bits())), first - start, last - first + 1);
    }

    private static Rotation Mix(Rotation from, Rotation to, double fraction)
    {
        var a = 1 - fraction;
        var b = from.W * to.W + from.Imaginary.Dot(to.Imaginary) < 0 ? -fraction : fraction;
        return new(a * from.W + b * to.W, a * from.X + b * to.X, a * from.Y + b * to.Y, a * from.Z + b * to.Z);
    }

    private SourceClip Pick()
    {
        var found = Array.BinarySearch(cumulativeShares, dice.Uniform(0, cumulativeShares[^1]));
        return sources[found < 0 ? ~found : found];
    }

    private Proportions Vary(Proportions actor)
    {
        var size = dice.Uniform(0.85, 1.15);
        var trunk = 1 + 0.05 * dice.Gaussian();
        var arms = 1.03 + 0.06 * dice.Gaussian();
        double Scale(Joint joint) =>
            size * (joint >= Joint.LeftElbow ? arms : joint <= Joint.RightFoot && joint != joint.Mirror() ? 1 : trunk);
        return new(actor.HeightMeters * size, [.. Skeleton.Joints.Select(joint => actor[joint] * Scale(joint))]);
    }

    /// <summary>A small extra turn of each joint. It also gives collars, knees and elbows the play that the clips lack.</summary>
    private Rotation[] Habits(double oddness, double straighteningDegrees) =>
    [
        .. Skeleton.Joints.Select(joint => Rotation.Exp((dice.GaussianVector().Scale(HabitDegrees(joint)) * oddness
            + Vector3D.UnitX * (Straightening(joint) * straighteningDegrees)) * (Math.PI / 180))),
    ];

    /// <summary>The clips' actors stand with knees more bent than a calibration pose makes those of users.</summary>
    private static double Straightening(Joint joint) => joint switch
    {
        Joint.LeftKnee or Joint.RightKnee => -1,
        Joint.LeftHip or Joint.RightHip or Joint.LeftAnkle or Joint.RightAnkle => 0.5,
        _ => 0,
    };

    private static Vector3D HabitDegrees(Joint joint) => joint switch
    {
        Joint.Pelvis => new(1.5, 0, 1),
        Joint.LeftHip or Joint.RightHip => new(2.5, 4, 1.5),
        Joint.LeftKnee or Joint.RightKnee => new(2.5, 3, 1.5),
        Joint.LeftCollar or Joint.RightCollar => new(2, 4, 4),
        Joint.LeftShoulder or Joint.RightShoulder => new(9, 6, 6),
        Joint.LeftElbow or Joint.RightElbow => new(14, 6, 5),
        Joint.Neck or Joint.Head => new(6, 7, 3),
        Joint.Spine1 or Joint.Spine2 or Joint.Spine3 => new(2, 1.5, 1),
        _ => new(3, 3, 3),
    };
}
