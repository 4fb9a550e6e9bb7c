using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>Zero when the middle of the shoulders is as far from that of the hips as the session says.</summary>
/// <remarks>
/// A tape measures a trunk as its owner carries it, with the spine curved. The skeleton's trunk is straight at rest,
/// and so is longer. This takes the place of the repeated prior that the other lengths have.
/// </remarks>
internal sealed class TrunkLengthFactor(Chain chain, double stepSeconds, AnatomyOptions options) : IFactor
{
    private readonly Loss loss = Loss.Cauchy(options.TrunkOutlierDeviations);
    private readonly double weight = new SlowError(options.TrunkCorrelationSeconds, stepSeconds).LevelWeight;
    private readonly SubjectTrunk[] trunks = [.. chain.People.Select(person => chain.Session.Subjects[person.Owner])
        .Select(subject =>
            new SubjectTrunk(subject.InitialProportions().Lengths().Trunk!.Value, subject.Lengths.Trunk is not null))];

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        ReadOnlySpan<(Joint Joint, double Share)> ends =
            [(Joint.LeftShoulder, 0.5), (Joint.RightShoulder, 0.5), (Joint.LeftHip, -0.5), (Joint.RightHip, -0.5)];
        foreach (var body in chain.People)
        {
            var trunk = Vector3D.Zero;
            foreach (var (joint, share) in ends)
                trunk += frames[0].Bodies[body.Slot].Positions[(int)joint] * share;

            var scale = 1 / (trunks[body.Slot].IsMeasured
                ? options.TrunkVariationMeters
                : double.Hypot(options.TrunkVariationMeters, options.GuessedTrunkMeters));
            var novelty = frames[0].Expectations[body.Slot].Novelties[(int)Joint.Spine2];
            if (!sink.Begin(new((trunk.Length - trunks[body.Slot].Meters) * scale, 0, 0), weight * novelty, loss))
                continue;
            var byTrunk = Matrix3.Outer(Vector3D.UnitX * scale, trunk.Normalized());
            foreach (var (joint, share) in ends)
                new BodyPoint(body, joint, joint).AddJacobian(sink, frames, 0, default, byTrunk * share);
            sink.End();
        }
    }

    private readonly record struct SubjectTrunk(double Meters, bool IsMeasured);
}
