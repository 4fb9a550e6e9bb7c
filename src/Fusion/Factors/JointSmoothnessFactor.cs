using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>Each joint's speed and acceleration, against those that were learned. It carries the joints that no sensor measures.</summary>
internal sealed class JointSmoothnessFactor(Chain chain, double stepSeconds) : IFactor
{
    private static readonly Loss Loss = Loss.SoftAbsolute(Tune.Get("smoothLoss", 1.5));

    private readonly double speedWeight = new SlowError(Tune.Get("speedTau", 0.2), stepSeconds).LevelWeight * (stepSeconds > 0.03 ? Tune.Get("smoothCal", 0.03) : 1);
    private readonly double accelerationWeight = new SlowError(Tune.Get("jointAccTau", 0.04), stepSeconds).LevelWeight * (stepSeconds > 0.03 ? Tune.Get("smoothCal", 0.03) : 1);
    private readonly Vector3D[] speedScales = [.. PoseModel.SpeedRms.Select(speed => Deviations.Inverse(speed * stepSeconds))];

    private readonly Vector3D[] accelerationScales =
        [.. PoseModel.AccelerationRms.Select(acceleration => Deviations.Inverse(acceleration * (stepSeconds * stepSeconds)))];

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            for (var index = 0; index < PoseModel.JointCount; index++)
            {
                AddDifference(frames, sink, body, index, [-1, 1], speedScales[index], speedWeight);
                AddDifference(frames, sink, body, index, [1, -2, 1], accelerationScales[index], accelerationWeight);
            }
        }
    }

    private static void AddDifference(
        ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body, int index, ReadOnlySpan<double> stencil, Vector3D scale, double weight)
    {
        if (frames.Length < stencil.Length)
            return;
        var difference = Vector3D.Zero;
        for (var offset = 0; offset < stencil.Length; offset++)
            difference += frames[offset].People[body.Slot].Coordinates[index] * stencil[offset];
        if (!sink.Begin(difference.Scale(scale), weight, Loss))
            return;
        for (var offset = 0; offset < stencil.Length; offset++)
            JointTerms.Add(sink, offset, body, index, frames[offset].People[body.Slot].CoordinatesByBone[index].ScaleRows(scale * stencil[offset]));
        sink.End();
    }
}
