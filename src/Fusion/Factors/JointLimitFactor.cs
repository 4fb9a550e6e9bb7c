using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>Zero while a joint is within its range; beyond it, the excess.</summary>
internal sealed class JointLimitFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double Scale = 1 / (3 * Angles.Degree);
    private static readonly Loss Loss = Loss.SoftAbsolute(3);

    private readonly double weight = new SlowError(correlationSeconds: 0.5, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            var person = frames[0].People[body.Slot];
            for (var index = 0; index < PoseModel.JointCount; index++)
            {
                var (angles, lower, upper) = (person.Coordinates[index], PoseModel.Lower[index], PoseModel.Upper[index]);
                var excess = angles - new Vector3D(
                    Math.Clamp(angles.X, lower.X, upper.X), Math.Clamp(angles.Y, lower.Y, upper.Y), Math.Clamp(angles.Z, lower.Z, upper.Z));
                if (excess == Vector3D.Zero || !sink.Begin(excess * Scale, weight, Loss))
                    continue;
                var active = new Vector3D(excess.X == 0 ? 0 : Scale, excess.Y == 0 ? 0 : Scale, excess.Z == 0 ? 0 : Scale);
                JointTerms.Add(sink, 0, body, index, person.CoordinatesByBone[index].ScaleRows(active));
                sink.End();
            }
        }
    }
}
