using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Zero when a planted heel or ball stays where it is on the ground, which may be a treadmill's belt. Without a
/// camera, this is what holds the position.
/// </summary>
internal sealed class FootContactFactor(Chain chain, double stepSeconds, GroundOptions options) : IFactor
{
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
            for (var sole = 0; frames.Length > 1 && sole < SoleValues.Count; sole++)
            {
                var planted = frames[0].Contacts[body.Slot][sole] * frames[1].Contacts[body.Slot][sole];
                if (planted < 0.05)
                    continue;

                // A foot that is only probably planted is landing or lifting, and holding it would shorten the stride.
                var slip = Soles.Locate(frames[1], body, sole) - Soles.Locate(frames[0], body, sole);
                if (!sink.Begin((slip - creep) * scale, weight * Math.Pow(planted, 4), loss))
                    continue;
                var point = Soles.Point(body, sole);
                point.AddJacobian(sink, frames, 1, Soles.FromAnkle(frames[1], body, sole), Matrix3.Identity * scale);
                point.AddJacobian(sink, frames, 0, Soles.FromAnkle(frames[0], body, sole), Matrix3.Identity * -scale);
                sink.End();
            }
        }
    }
}
