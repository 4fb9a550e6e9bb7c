using VipLive.Body;

namespace VipLive.Fusion.Model;

internal readonly record struct BoneSet(int Bits)
{
    private static readonly int[] LimbBits =
    [
        .. Skeleton.Joints.GroupBy(Skeleton.Limb)
            .OrderBy(limb => limb.Key)
            .Select(limb => limb.Sum(bone => 1 << (int)bone)),
    ];

    public bool IsEmpty => Bits == 0;

    public bool Has(Joint bone) => (Bits >> (int)bone & 1) != 0;

    public bool HasAnyOnLimbOf(Joint bone) => (Bits & LimbBits[bone.Limb()]) != 0;

    public BoneSet With(Joint bone) => new(Bits | 1 << (int)bone);
}
