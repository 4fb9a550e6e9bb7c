using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>What the factors on joint coordinates share.</summary>
internal static class JointTerms
{
    /// <summary>The joint's rotation is parent⁻¹ · bone, so steps turn it by parent⁻¹ (δ bone - δ parent).</summary>
    public static void Prepare(Chain chain, Frame frame)
    {
        foreach (var body in chain.People)
        {
            var (rotations, person) = (frame.Bodies[body.Slot].WorldFromBone, frame.People[body.Slot]);
            for (var index = 0; index < PoseModel.JointCount; index++)
            {
                var joint = PoseModel.Joints[index];
                var parentFromWorld = rotations[(int)joint.Parent()].Inverse();
                person.Coordinates[index] = JointCoordinates.Of(joint, parentFromWorld * rotations[(int)joint], out var derivative);
                person.CoordinatesByBone[index] = derivative * parentFromWorld.ToMatrix();
            }
        }
    }

    /// <summary>Adds a block to a joint's bone, and its negative to the parent.</summary>
    public static void Add(ResidualSink sink, int frameOffset, ChainBody body, int index, in Matrix3 byBone)
    {
        var (column, joint) = (sink.Column(frameOffset, body.Column), PoseModel.Joints[index]);
        sink.AddOpposed(column + BodyState.Column(joint), column + BodyState.Column(joint.Parent()), byBone);
    }
}
