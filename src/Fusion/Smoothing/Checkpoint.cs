using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// What live calibration goes on from after a round has failed. Any of the kept stretches may be at fault, so all are
/// dropped. Their restarts say how far each constant is known, and pass to the next stretch with the values of the last
/// good round.
/// </summary>
internal sealed class Checkpoint
{
    private readonly Dictionary<int, ConstantPrior> owed = [];
    private HashSet<ConstantPrior> absorbed = [];

    /// <summary>Null until a round has succeeded.</summary>
    public Constants? Constants { get; private set; }

    /// <exception cref="ArithmeticException">A constant, or what a stretch says about one, is not finite.</exception>
    public static void RequireFinite(IEnumerable<Stretch> stretches)
    {
        static bool IsFinite(double[] values) => Array.TrueForAll(values, double.IsFinite);
        foreach (var stretch in stretches)
        {
            var summaries = stretch.Summaries.OfType<Summary>();
            if (!IsFinite(stretch.Constants.Values)
                || !summaries.All(summary => IsFinite(summary.Pull) && IsFinite(summary.Information)))
            {
                throw new ArithmeticException("Its result was not finite.");
            }
        }
    }

    public void Keep(Constants constants, IEnumerable<Stretch> stretches)
    {
        Constants = constants.At(constants.ReferenceSeconds);
        absorbed = [.. stretches.SelectMany(stretch => stretch.Restarts.Values)];
        owed.Clear();
    }

    /// <param name="requested">The restarts that the failed round was given, and may not have got to.</param>
    public void RollBack(StretchList stretches, IEnumerable<ConstantPrior> requested)
    {
        var restarts = stretches.SelectMany(stretch => stretch.Restarts.Values).Concat(requested);
        foreach (var restart in restarts.Where(restart => double.IsFinite(restart.Mean + restart.Deviation)))
        {
            owed[restart.Constant] = absorbed.Contains(restart)
                ? restart with { Mean = Constants!.Values[restart.Constant] }
                : restart;
        }
        stretches.Clear();
    }

    /// <summary>The restarts of a stretch that has none before it. Of two for one constant, the later counts.</summary>
    /// <param name="wereSent">
    /// Whether its own restarts came with an earlier round, so that those owed are newer.
    /// </param>
    public ConstantPrior[] Resume(ConstantPrior[] own, bool wereSent) =>
        wereSent ? [.. own, .. owed.Values] : [.. owed.Values, .. own];
}
