using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>Runs the motion predictor's memories over a take, forwards and then back.</summary>
internal sealed class TakeMemories(Problem problem, Evidence evidence)
{
    private readonly (int Subject, MemoryKeeper Keeper)[] keepers =
    [
        .. from chain in problem.Chains
           from person in chain.People
           where problem.Options.Motion is { UsesPredictor: true, UsesMemory: true }
           select (person.Owner, new MemoryKeeper(chain, person, problem.Options.Motion)),
    ];

    /// <summary>Goes on over stretches that have not been solved yet.</summary>
    public void Extend(IReadOnlyList<FrameTimes> times, Constants constants)
    {
        foreach (var (subject, keeper) in keepers)
        {
            if (evidence.Memories[subject].IsEmpty)
                keeper.Start(evidence, times[0].StartSeconds);
            keeper.Advance(evidence, constants, times[^1].EndSeconds);
            evidence.Memories[subject].LookBack();
        }
    }

    /// <summary>Starts again, with the sensors calibrated as the stretches now have them.</summary>
    public void Renew(StretchList stretches, ParallelOptions parallel) => Parallel.ForEach(keepers, parallel, each =>
    {
        each.Keeper.Start(evidence, stretches[0].TimeSeconds);
        foreach (var stretch in stretches)
            each.Keeper.Advance(evidence, stretch.Constants, stretch.Times.EndSeconds);
        evidence.Memories[each.Subject].LookBack();
    });
}
