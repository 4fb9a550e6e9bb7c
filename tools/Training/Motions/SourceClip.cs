using System.Numerics;
using System.Runtime.CompilerServices;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Training.Clips;

namespace VipLive.Training.Motions;

internal enum Posture
{
    Upright,
    Seated,
    OnFloor,
}

/// <summary>A clip in few bytes, ready to be played on any body. Lengths are in legs.</summary>
internal sealed class SourceClip
{
    // A point this much higher than the lowest has 1/e of its share of the support.
    private const double SupportMeters = 0.06;
    private const int SupportReach = 12;
    private const int SpeedReach = 6;

    private readonly Quaternion[] parentFromBone;
    private readonly Vector3[] pelvises;
    private readonly Vector3[] supports;
    private readonly float[] shares;

    public SourceClip(Clip clip)
    {
        Name = clip.Name;
        Actor = clip.Actor;
        SourceHz = clip.SourceHz;
        var frames = clip.Frames;
        var legMeters = BodySize.Of(clip.Proportions.Offsets.AsSpan()).Leg;
        parentFromBone = [.. frames.SelectMany(pose => Skeleton.Joints.Select(joint => Pack(pose.ParentFrom(joint))))];
        pelvises = Array.ConvertAll(frames, pose => Pack(pose.Positions[0] / legMeters));
        var points = Enum.GetValues<ContactPoint>();
        var places =
            Array.ConvertAll(frames, pose => Array.ConvertAll(points, each => each.Underside(pose, clip.Proportions)));
        var rawShares = Array.ConvertAll(places, Shares);
        shares = new float[frames.Length * points.Length];
        supports = new Vector3[frames.Length];
        for (var frame = 0; frame < frames.Length; frame++)
        {
            for (var point = 0; point < points.Length; point++)
            {
                var share = 0.0;
                for (var offset = 1 - SupportReach; offset < SupportReach; offset++)
                {
                    share += rawShares[Math.Clamp(frame + offset, 0, frames.Length - 1)][point]
                        * (SupportReach - Math.Abs(offset));
                }
                share /= SupportReach * SupportReach;
                shares[frame * points.Length + point] = (float)share;
                supports[frame] += Pack((places[frame][point] - frames[frame].Positions[0]) * (share / legMeters));
            }
        }

        Postures = [.. frames.Select((pose, frame) => PostureOf(pose, places[frame].Min(place => place.Y), legMeters))];
        Paces = [.. frames.Select((_, frame) => (float)(PaceOf(frames, frame) / legMeters))];
    }

    public string Name { get; }
    public string Actor { get; }
    public int SourceHz { get; }
    public bool IsMadeUp => Actor == Floorwork.Actor;
    public int FrameCount => pelvises.Length;

    /// <summary>By frame.</summary>
    public Posture[] Postures { get; }

    /// <summary>By frame: the speed of the fastest of the pelvis, the knees and the ankles.</summary>
    public float[] Paces { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rotation ParentFrom(Joint bone, int frame, bool isMirrored)
    {
        var packed = parentFromBone[frame * Skeleton.JointCount + (int)(isMirrored ? bone.Mirror() : bone)];
        var rotation = new Rotation(packed.W, packed.X, packed.Y, packed.Z);
        return isMirrored ? rotation.Mirrored() : rotation;
    }

    public Vector3D Pelvis(double place, bool isMirrored) => Interpolate(pelvises, place, isMirrored);

    public Vector3D SupportFromPelvis(double place, bool isMirrored) => Interpolate(supports, place, isMirrored);

    /// <summary>Fills in the rotations and the support, between two frames.</summary>
    public void Sample(double place, bool isMirrored, Stance stance)
    {
        var before = Math.Min((int)place, FrameCount - 2);
        for (Joint joint = 0; (int)joint < Skeleton.JointCount; joint++)
        {
            stance.ParentFromBone[(int)joint] = joint.FollowsParent()
                ? Rotation.Identity
                : Stance.Mix(
                    ParentFrom(joint, before, isMirrored), ParentFrom(joint, before + 1, isMirrored), place - before);
        }

        for (ContactPoint point = 0; (int)point < ContactPoints.Count; point++)
        {
            var index = before * ContactPoints.Count + (int)(isMirrored ? point.Mirror() : point);
            stance.SupportShares[(int)point] =
                double.Lerp(shares[index], shares[index + ContactPoints.Count], place - before);
        }

        stance.SupportFromPelvis = SupportFromPelvis(place, isMirrored);
    }

    private static Vector3D Interpolate(Vector3[] values, double place, bool isMirrored)
    {
        var before = Math.Clamp((int)place, 0, values.Length - 2);
        var value = Vector3.Lerp(values[before], values[before + 1], (float)(place - before));
        return new(isMirrored ? -value.X : value.X, value.Y, value.Z);
    }

    private static Quaternion Pack(Rotation value) =>
        new((float)value.X, (float)value.Y, (float)value.Z, (float)value.W);

    private static Vector3 Pack(Vector3D value) => new((float)value.X, (float)value.Y, (float)value.Z);

    private static double[] Shares(Vector3D[] places)
    {
        var weights = Array.ConvertAll(places, place => Math.Exp(-place.Y / SupportMeters));
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private static Posture PostureOf(Pose pose, double lowestMeters, double legMeters)
    {
        double Height(Joint joint) => (pose.Position(joint).Y - lowestMeters) / legMeters;
        double Upright(Joint bone) => (pose.WorldFrom(bone) * Vector3D.UnitY).Y;
        if (Height(Joint.Pelvis) < 0.38 || Height(Joint.Neck) < 0.7
            || Math.Max(Height(Joint.LeftKnee), Height(Joint.RightKnee)) < 0.2)
        {
            return Posture.OnFloor;
        }
        return Math.Max(Upright(Joint.LeftHip), Upright(Joint.RightHip)) < 0.55 ? Posture.Seated : Posture.Upright;
    }

    private static double PaceOf(Pose[] frames, int frame)
    {
        var before = Math.Max(frame - SpeedReach, 0);
        var after = Math.Min(frame + SpeedReach, frames.Length - 1);
        Joint[] joints = [Joint.Pelvis, Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle];
        return joints.Max(joint => (frames[after].Position(joint) - frames[before].Position(joint)).Length)
            * Clip.RateHz / (after - before);
    }
}
