using VipLive.Body;

namespace VipLive.Fusion.Model;

internal readonly record struct BoneSet(int Bits)
{
    public bool IsEmpty => Bits == 0;

    public bool Has(Joint bone) => (Bits >> (int)bone & 1) != 0;

    public BoneSet With(Joint bone) => new(Bits | 1 << (int)bone);
}
