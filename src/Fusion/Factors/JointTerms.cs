using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>What the factors on joint coordinates share.</summary>
internal static class JointTerms
{
    /// <summary>Adds a block to a joint's bone, and its negative to the parent.</summary>
    public static void Add(ResidualSink sink, int frameOffset, ChainBody body, int index, in Matrix3 byBone)
    {
        var column = sink.Column(frameOffset, body.Column);
        var joint = PoseModel.Joints[index];
        sink.AddOpposed(column + BodyState.Column(joint), column + BodyState.Column(joint.Parent()), byBone);
    }
}
