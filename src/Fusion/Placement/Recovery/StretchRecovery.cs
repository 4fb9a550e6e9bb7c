using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// Lifts solved frames out of a wrong minimum: wherever a part stays lost, sampling gives the frames a new start.
/// </summary>
internal static class StretchRecovery
{
    /// <summary>Returns whether any frame changed, so that the window must be solved again.</summary>
    /// <param name="window">Solved and prepared.</param>
    public static bool Repair(Window window, RecoveryOptions options)
    {
        var chain = window.Chain;
        var isChanged = false;
        var length = 1 + (int)Math.Round(options.LastingSeconds / window.StepSeconds);
        foreach (var person in chain.Views.Length > 0 ? chain.People : [])
        {
            var rule = new LostParts(chain, person, options);
            foreach (var run in window.Frames.ToArray().Chunk(length))
            {
                var middle = run[run.Length / 2];
                if (rule.Find(run, middle) is not [_, ..] lost
                    || Recovered.Search(new(chain, middle, person, options), lost) is not { } recovered)
                {
                    continue;
                }
                Array.ForEach(run, frame => recovered.ApplyTo(frame.Bodies[person.Slot]));
                isChanged = true;
            }
        }

        return isChanged;
    }
}
