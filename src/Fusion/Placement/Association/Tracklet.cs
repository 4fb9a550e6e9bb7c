using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;

namespace VipLive.Fusion.Placement.Association;

/// <summary>A run of detections that are surely one person, supposed to be one subject: a node of the graph.</summary>
/// <param name="run">Shared by the tracklets that give the same detections to other subjects.</param>
/// <param name="subject">Who they are supposed to be.</param>
internal sealed class Tracklet(int run, int subject, AssociationOptions options)
{
    private readonly AssociationRule rule = new(options);
    private double costSum;

    public int Run => run;
    public int Subject => subject;
    public List<Candidate> Candidates { get; } = [];
    public IdentityEvidence Identity { get; } = new(options);
    public int PictureCount { get; private set; }
    public double StartSeconds => Candidates[0].TimeSeconds;
    public double EndSeconds => Candidates[^1].TimeSeconds;
    public double MeanCost =>
        Math.Max(costSum / PictureCount, Identity.IsConvincing ? double.NegativeInfinity : options.UnprovenCost);

    public void Add(Candidate candidate, Figure figure)
    {
        costSum += candidate.Cost;
        PictureCount++;
        Identity.Add(figure, candidate.Cost);
        if (rule.IsUsable(candidate))
            Candidates.Add(candidate);
    }

    /// <summary>
    /// The candidate at one end, or next to it if that one is an outlier: a tracklet often ends where the person is
    /// half hidden.
    /// </summary>
    public Candidate Near(bool isEnd) =>
        Candidates.GetRange(isEnd ? Math.Max(0, Candidates.Count - 4) : 0, Math.Min(4, Candidates.Count))
            .MinBy(each => each.Cost)!;
}
