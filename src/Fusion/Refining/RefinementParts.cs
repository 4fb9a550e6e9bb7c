using System.Collections;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Levelling;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>Refines the parts of a recording, each of which has its own calibration, and joins the results.</summary>
internal static class RefinementParts
{
    /// <summary>The calibration in the result is the last part's.</summary>
    public static Refinement Refine(
        IReadOnlyList<Take> parts,
        EstimatorOptions options,
        IProgress<RefinementProgress>? progress,
        CancellationToken cancellation)
    {
        // The parts share their cameras, so they must share one world.
        if (!options.Keypoints.IsUsed || WorldLevelling.Of(parts, options.Levelling) is not { } correction)
            return RefineEach(parts, options, progress, cancellation);
        var repairs = options.Diagnosis.Repairs;
        var levelled = parts.Select(part => repairs ? part with { Session = correction.Apply(part.Session) } : part);
        var result = RefineEach([.. levelled], options, progress, cancellation);
        Finding finding = repairs ? new(Verdict.Good, correction.Message) : new(Verdict.Bad, WorldCorrection.NotMade);
        return result with { Assessment = new([finding, .. result.Assessment.Findings]) };
    }

    private static Refinement RefineEach(
        IReadOnlyList<Take> parts,
        EstimatorOptions options,
        IProgress<RefinementProgress>? progress,
        CancellationToken cancellation)
    {
        List<Refinement> results =
        [
            .. parts.Select((part, index) =>
                TakeRefiner.Refine(part, options, new Share(progress, index, parts.Count), cancellation)),
        ];
        return results is [var whole] ? whole : results[^1] with
        {
            Poses =
            [
                .. results[0].Poses.Select(
                    (_, subject) => new Joined(results.ConvertAll(result => result.Poses[subject]))),
            ],
            Assignments =
            [
                .. results.SelectMany(result => result.Assignments)
                    .OrderBy(each => (each.CameraIndex, each.FrameIndex)),
            ],
            Assessment = new(results.SelectMany(result => result.Assessment.Findings)),
        };
    }

    private sealed class Share(IProgress<RefinementProgress>? whole, int index, int count)
        : IProgress<RefinementProgress>
    {
        public void Report(RefinementProgress value) =>
            whole?.Report(value with { Fraction = (index + value.Fraction) / count });
    }

    /// <summary>Poses are built on access, so the lists are not copied.</summary>
    private sealed class Joined(List<IReadOnlyList<SubjectPose>> lists) : IReadOnlyList<SubjectPose>
    {
        public int Count { get; } = lists.Sum(list => list.Count);

        public SubjectPose this[int index]
        {
            get
            {
                var list = 0;
                while (index >= lists[list].Count)
                    index -= lists[list++].Count;
                return lists[list][index];
            }
        }

        public IEnumerator<SubjectPose> GetEnumerator() => lists.SelectMany(list => list).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
