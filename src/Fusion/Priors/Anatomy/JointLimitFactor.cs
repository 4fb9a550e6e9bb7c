using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>Zero while a joint is within its range; beyond it, the excess.</summary>
internal sealed class JointLimitFactor(Chain chain, double stepSeconds, FrameUse use, AnatomyOptions options) : IFactor
{
    private readonly double limitScale = 1 / options.LimitRadians;
    private readonly Loss loss = Loss.SoftAbsolute(options.LimitOutlierDeviations);
    private readonly double weight = new SlowError(options.LimitCorrelationSeconds, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            var person = frames[0].People[body.Slot];
            for (var index = 0; index < PoseModel.JointCount; index++)
            {
                var angles = person.Coordinates[index];
                if (Hinge.Of(PoseModel.Joints[index]) is { } hinge)
                    AddStop(sink, body, person, index, hinge.FlexionAxis);

                var excess = PoseModel.PastLimits(index, angles);
                if (excess == Vector3D.Zero || !sink.Begin(excess * limitScale, weight, loss))
                    continue;
                var active = new Vector3D(
                    excess.X == 0 ? 0 : limitScale, excess.Y == 0 ? 0 : limitScale, excess.Z == 0 ? 0 : limitScale);
                JointTerms.Add(sink, 0, body, index, person.CoordinatesByBone[index].ScaleRows(active));
                sink.End();
            }
        }
    }

    private void AddStop(ResidualSink sink, ChainBody body, PersonFrame person, int index, Vector3D flexionAxis)
    {
        var scale =
            Vector3D.UnitX / (use == FrameUse.Calibration ? options.CalibratingStopRadians : options.StopRadians);
        var spare = person.Coordinates[index].Dot(flexionAxis) - options.StraightestRadians;
        if (spare >= 0 || !sink.Begin(scale * spare, weight, loss))
            return;
        JointTerms.Add(sink, 0, body, index, Matrix3.Outer(scale, flexionAxis) * person.CoordinatesByBone[index]);
        sink.End();
    }
}
