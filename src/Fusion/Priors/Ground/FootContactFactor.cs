using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Zero when a planted heel or ball stays where it is. Without a camera, this is what holds the position.
/// </summary>
internal sealed class FootContactFactor(Chain chain, double stepSeconds) : IFactor
{
    // In the CMU clips a planted sole slips more the faster the body goes, up to a brisk walk. It also rolls forwards a
    // little.
    private const double SlipMetersPerSecond = 0.06;
    private const double SlipShareOfSpeed = 0.06;
    private const double BriskMetersPerSecond = 1.5;
    private const double CreepShareOfVelocity = 0.015;

    private static readonly Loss Loss = Loss.Cauchy(1.5);

    private readonly double weight = new SlowError(correlationSeconds: 0.08, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            var velocity = frames[0].People[body.Slot].ExpectedVelocity.Horizontal;
            var deviation =
                double.Hypot(SlipMetersPerSecond, SlipShareOfSpeed * Math.Min(velocity.Length, BriskMetersPerSecond));
            var scale = 1 / (deviation * stepSeconds);
            var creep = velocity * (CreepShareOfVelocity * stepSeconds);
            for (var sole = 0; frames.Length > 1 && sole < PersonFrame.SolePoints; sole++)
            {
                var planted = frames[0].People[body.Slot].Contacts[sole] * frames[1].People[body.Slot].Contacts[sole];
                if (planted < 0.05)
                    continue;

                // A foot that is only probably planted is landing or lifting, and holding it would shorten the stride.
                var slip = Soles.Locate(frames[1], body, sole) - Soles.Locate(frames[0], body, sole);
                if (!sink.Begin((slip - creep) * scale, weight * Math.Pow(planted, 4), Loss))
                    continue;
                var point = Soles.Point(body, sole);
                point.AddJacobian(sink, frames, 1, Soles.FromAnkle(frames[1], body, sole), Matrix3.Identity * scale);
                point.AddJacobian(sink, frames, 0, Soles.FromAnkle(frames[0], body, sole), Matrix3.Identity * -scale);
                sink.End();
            }
        }
    }
}
