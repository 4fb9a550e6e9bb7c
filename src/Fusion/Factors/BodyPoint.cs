using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>A point that lies at an offset from a joint, and turns with a bone.</summary>
/// <remarks>
/// The point is the body's position plus one turned offset v for each bone on the way to it. A step δ of that bone
/// adds δ × v, so its block of the Jacobian is -[v]×, and no other bone is involved.
/// </remarks>
internal readonly record struct BodyPoint(ChainBody Body, Joint Joint, Joint Bone)
{
    /// <summary>The offset turned into the world.</summary>
    public Vector3D Turn(Frame frame, Vector3D offsetInBone) =>
        frame.Bodies[Body.Slot].WorldFromBone[(int)Bone] * offsetInBone;

    public Vector3D Locate(Frame frame, Vector3D turnedOffset) =>
        frame.Bodies[Body.Slot].Positions[(int)Joint] + turnedOffset;

    /// <summary>
    /// Adds byPoint times the point's derivatives by the frame's variables and by the body's lengths.
    /// </summary>
    public void AddJacobian(
        ResidualSink sink, ReadOnlySpan<Frame> frames, int frameOffset, Vector3D turnedOffset, in Matrix3 byPoint)
    {
        var state = frames[frameOffset].Bodies[Body.Slot];
        var column = sink.Column(frameOffset, Body.Column);
        sink.Add(column, byPoint);
        sink.Add(column + BodyState.Column(Bone), byPoint.TimesCross(-turnedOffset));
        for (var joint = Joint; joint != Joint.Pelvis; joint = joint.Parent())
        {
            var parent = joint.Parent();
            sink.Add(
                column + BodyState.Column(parent),
                byPoint.TimesCross(state.Positions[(int)parent] - state.Positions[(int)joint]));
            if (!sink.WantsConstants)
                continue;
            var lengths = frames[frameOffset].Constants.Layout.Body(Body.Owner).Lengths;
            foreach (var (length, perMeter) in BodyLengths.EffectsOn(joint))
                sink.AddConstant(lengths + length, byPoint * (state.WorldFromBone[(int)parent] * perMeter));
        }
    }

    /// <summary>Adds byPoint times the point's derivative by its offset, where that is a constant.</summary>
    public void AddOffsetJacobian(ResidualSink sink, Frame frame, int constant, in Matrix3 byPoint) =>
        sink.AddConstant(constant, byPoint * frame.Bodies[Body.Slot].WorldFromBone[(int)Bone].ToMatrix());
}
