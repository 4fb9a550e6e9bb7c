using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>Each joint's speed and acceleration, against those that were learned. It carries the joints that no sensor measures.</summary>
/// <remarks>
/// The same motion has smaller rates in some coordinates than in others, so this would turn the sensors' mountings
/// towards those. While calibrating it is therefore all but off, except at hinges, whose axis is real information.
/// </remarks>
internal sealed class JointSmoothnessFactor(Chain chain, double stepSeconds, bool isCalibrating) : IFactor
{
    private const double CalibratingShare = 0.01;
    private const double CalibratingHingeShare = 0.6;
    private static readonly Loss Loss = Loss.SoftAbsolute(1.5);

    private readonly double speedWeight = new SlowError(correlationSeconds: 0.3, stepSeconds).LevelWeight;
    private readonly double accelerationWeight = new SlowError(correlationSeconds: 0.08, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            for (var index = 0; index < PoseModel.JointCount; index++)
            {
                var share = !isCalibrating ? 1 : PoseModel.IsHinge(PoseModel.Joints[index]) ? CalibratingHingeShare : CalibratingShare;
                AddDifference(frames, sink, body, index, 1, PoseModel.SpeedWhitening[index] * (1 / stepSeconds), share * speedWeight);
                var accelerationWhitening = PoseModel.AccelerationWhitening[index] * (1 / (stepSeconds * stepSeconds));
                AddDifference(frames, sink, body, index, 2, accelerationWhitening, share * accelerationWeight);
            }
        }
    }

    private static void AddDifference(
        ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body, int index, int order, in Matrix3 whitening, double weight)
    {
        if (frames.Length <= order)
            return;
        var stencil = SmoothError.Stencil(order);
        var difference = Vector3D.Zero;
        for (var offset = 0; offset <= order; offset++)
            difference += frames[offset].People[body.Slot].Coordinates[index] * stencil[offset];
        if (!sink.Begin(whitening * difference, weight, Loss))
            return;
        for (var offset = 0; offset <= order; offset++)
        {
            var coordinatesByBone = frames[offset].People[body.Slot].CoordinatesByBone[index];
            JointTerms.Add(sink, offset, body, index, whitening * coordinatesByBone * stencil[offset]);
        }

        sink.End();
    }
}
