using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>The seven lengths that tracking refines, and how each moves the skeleton's offsets.</summary>
internal static class BodyLengths
{
    public const int Count = 7;

    /// <summary>The trunk comes last.</summary>
    public const int Trunk = Count - 1;

    private static readonly (Func<MeasuredLengths, double?> Read, Func<double, MeasuredLengths> Alone)[] Lengths =
    [
        (lengths => lengths.Thigh, meters => new() { Thigh = meters }),
        (lengths => lengths.Shank, meters => new() { Shank = meters }),
        (lengths => lengths.UpperArm, meters => new() { UpperArm = meters }),
        (lengths => lengths.Forearm, meters => new() { Forearm = meters }),
        (lengths => lengths.HipWidth, meters => new() { HipWidth = meters }),
        (lengths => lengths.ShoulderWidth, meters => new() { ShoulderWidth = meters }),
        (lengths => lengths.Trunk, meters => new() { Trunk = meters }),
    ];

    // The template is linear in each length, so a difference is the exact derivative.
    private static readonly (int Length, Vector3D PerMeter)[][] Effects =
    [
        .. Skeleton.Joints.Select(joint => Lengths
            .Select((length, index) =>
                (index, Proportions.FromHeight(1, length.Alone(2))[joint]
                    - Proportions.FromHeight(1, length.Alone(1))[joint]))
            .Where(effect => effect.Item2.Length > 1e-9)
            .ToArray()),
    ];

    public static double? Of(MeasuredLengths lengths, int length) => Lengths[length].Read(lengths);

    public static bool IsMeasured(MeasuredLengths measured, int length) => Lengths[length].Read(measured) is not null;

    /// <summary>The lengths that move a joint's offset from its parent.</summary>
    public static ReadOnlySpan<(int Length, Vector3D PerMeter)> EffectsOn(Joint joint) => Effects[(int)joint];
}
