using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Zero when a planted point stays where it is on the ground, which may be a treadmill's belt. Without a
/// camera, this is what holds the position.
/// </summary>
internal sealed class ContactFactor(Chain chain, double stepSeconds, GroundOptions options) : IFactor
{
    private const double LeastShare = 1e-3;

    private readonly Loss loss = Loss.Cauchy(options.SlipOutlierDeviations);
    private readonly double weight = new SlowError(options.SlipCorrelationSeconds, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            var velocity = frames[0].Expectations[body.Slot].Predicted?.Velocity.Horizontal ?? default;
            var deviation = double.Hypot(
                options.SlipMetersPerSecond,
                options.SlipShareOfSpeed * Math.Min(velocity.Length, options.BriskMetersPerSecond));
            var scale = 1 / (deviation * stepSeconds);
            var creep = velocity * (options.CreepShareOfVelocity * stepSeconds)
                + frames[0].Expectations[body.Slot].GroundVelocity * stepSeconds;
            for (var index = 0; frames.Length > 1 && index < ContactPoints.Count; index++)
            {
                var planted = frames[0].Contacts[body.Slot][index] * frames[1].Contacts[body.Slot][index];
                var share = Math.Pow(planted, index < ContactPoints.SoleCount ? options.SolePower : options.OtherPower);
                if (share < LeastShare)
                    continue;
                var slip = Supports.Locate(frames[1], body, index) - Supports.Locate(frames[0], body, index);
                if (!sink.Begin((slip - creep) * scale, weight * share, loss))
                    continue;
                var point = Supports.Point(body, index);
                point.AddJacobian(
                    sink, frames, 1, Supports.FromJoint(frames[1], body, index), Matrix3.Identity * scale);
                point.AddJacobian(
                    sink, frames, 0, Supports.FromJoint(frames[0], body, index), Matrix3.Identity * -scale);
                sink.End();
            }
        }
    }
}
