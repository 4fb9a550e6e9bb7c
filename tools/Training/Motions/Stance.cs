using System.Runtime.CompilerServices;
using VipLive.Body;

namespace VipLive.Training.Motions;

/// <summary>One instant of motion, apart from any body: rotations, and lengths in legs.</summary>
internal sealed class Stance
{
    public Rotation[] ParentFromBone { get; } = new Rotation[Skeleton.JointCount];

    /// <summary>By <see cref="ContactPoint"/>: its share in <see cref="SupportFromPelvis"/>.</summary>
    public double[] SupportShares { get; } = new double[ContactPoints.Count];

    /// <summary>The middle of the body's lowest points. It stays in place whatever is changed above it.</summary>
    public Vector3D SupportFromPelvis { get; set; }

    /// <summary>How far the pelvis has moved horizontally since the frame before.</summary>
    public Vector3D Travel { get; set; }

    public double Height { get; set; }

    /// <summary>The height of the floor, which changes where one clip ends on a step and the next begins.</summary>
    public double Floor { get; set; }

    /// <summary>Of rotations that differ little, or that only need to change smoothly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation Mix(Rotation from, Rotation to, double fraction)
    {
        var a = 1 - fraction;
        var b = from.W * to.W + from.Imaginary.Dot(to.Imaginary) < 0 ? -fraction : fraction;
        return new Rotation(a * from.W + b * to.W, a * from.X + b * to.X, a * from.Y + b * to.Y, a * from.Z + b * to.Z)
            .Normalized();
    }

    public void MixIn(Stance other, double fraction)
    {
        for (var joint = 0; joint < Skeleton.JointCount; joint++)
            ParentFromBone[joint] = Mix(ParentFromBone[joint], other.ParentFromBone[joint], fraction);
        for (var point = 0; point < ContactPoints.Count; point++)
            SupportShares[point] = double.Lerp(SupportShares[point], other.SupportShares[point], fraction);
        SupportFromPelvis = Vector3D.Lerp(SupportFromPelvis, other.SupportFromPelvis, fraction);
        Travel = Vector3D.Lerp(Travel, other.Travel, fraction);
        Height = double.Lerp(Height, other.Height, fraction);
        Floor = double.Lerp(Floor, other.Floor, fraction);
    }
}
