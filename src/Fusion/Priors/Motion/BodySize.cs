using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>What the predictor is told of a skeleton, in metres.</summary>
/// <param name="Leg">Thigh plus shank. It is the unit of every length that the network sees.</param>
internal readonly record struct BodySize(double Leg, double Thigh, double UpperArm, double Forearm, double Trunk)
{
    /// <param name="offsets">Each joint's place relative to its parent.</param>
    public static BodySize Of(ReadOnlySpan<Vector3D> offsets) => new(
        offsets[(int)Joint.LeftKnee].Length + offsets[(int)Joint.LeftAnkle].Length,
        offsets[(int)Joint.LeftKnee].Length,
        offsets[(int)Joint.LeftElbow].Length,
        offsets[(int)Joint.LeftWrist].Length,
        offsets[(int)Joint.Spine1].Y + offsets[(int)Joint.Spine2].Y + offsets[(int)Joint.Spine3].Y
            + offsets[(int)Joint.Neck].Y - offsets[(int)Joint.LeftHip].Y);
}
