using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// Lifts solved frames out of a wrong minimum: wherever a part stays lost, sampling gives the frames a new start.
/// </summary>
internal static class StretchRecovery
{
    /// <summary>Returns whether any frame changed, so that the window must be solved again.</summary>
    /// <param name="window">Solved and prepared.</param>
    /// <param name="stepSeconds">Between its frames.</param>
    /// <param name="searchesEverywhere">Whether every part that is seen counts as lost.</param>
    public static bool Repair(Window window, double stepSeconds, bool searchesEverywhere)
    {
        var chain = window.Chain;
        var isChanged = false;
        var length = 1 + (int)Math.Round(Misfit.LastingSeconds / stepSeconds);
        foreach (var person in chain.Views.Length > 0 ? chain.People : [])
        {
            foreach (var run in window.Frames.ToArray().Chunk(length))
            {
                var middle = run[run.Length / 2];
                bool? IsLost(BodyPart part, Frame frame) => Misfit.IsLost(part, chain, frame, person);
                var lost = Array.FindAll(
                    BodyPart.All,
                    part => IsLost(part, middle) is { } isLost
                        && (searchesEverywhere
                            || (isLost && Array.TrueForAll(run, frame => IsLost(part, frame) != false))));
                if (lost.Length == 0 || !middle.IsInView(chain, person))
                    continue;
                if (Recovered.Search(new(chain, middle, person), lost) is not { } recovered)
                    continue;
                Array.ForEach(run, frame => recovered.ApplyTo(frame.Bodies[person.Slot]));
                isChanged = true;
            }
        }

        return isChanged;
    }
}
