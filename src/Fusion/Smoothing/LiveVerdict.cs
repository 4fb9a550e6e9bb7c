using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>Joins what is known of the set-up, the world and each body into one verdict for each subject.</summary>
internal sealed class LiveVerdict(int subjectCount)
{
    // A repair is told of for this long. What lowers the verdict is told of for as long as it does.
    private const double ShownSeconds = 30;

    private readonly Sources[] sources = new Sources[subjectCount];
    private readonly Assessment[] assessments = [.. Enumerable.Repeat(new Assessment([]), subjectCount)];
    private readonly double[] changedSeconds = new double[subjectCount];
    private double nowSeconds;

    /// <summary>Returns the verdict on all subjects if one has changed, or has gained or lost a reason.</summary>
    public Assessment? Update(double timeSeconds, IReadOnlyList<Finding> ofSetup, LiveEstimator estimator)
    {
        nowSeconds = timeSeconds;
        var hasChanged = false;
        for (var subject = 0; subject < subjectCount; subject++)
        {
            var (ofWorld, ofBody) = estimator.Findings(subject);
            if (sources[subject] == new Sources(ofSetup, ofWorld, ofBody))
                continue;
            sources[subject] = new(ofSetup, ofWorld, ofBody);
            var before = assessments[subject];
            assessments[subject] = new([.. ofWorld, .. ofSetup, .. ofBody]);

            // The figures in a reason change with every look, which is no news.
            if (Verdicts(before).SequenceEqual(Verdicts(assessments[subject])))
                continue;
            changedSeconds[subject] = timeSeconds;
            hasChanged = true;
        }

        return hasChanged ? new(assessments.SelectMany(each => each.Findings)) : null;
    }

    public SubjectStatus AddTo(SubjectStatus status, int subject)
    {
        var assessment = assessments[subject];
        var isShown = assessment.Findings.Count > 0 && status.State != TrackingState.Calibrating
            && (assessment.Verdict != Verdict.Good || nowSeconds < changedSeconds[subject] + ShownSeconds);
        var reasons = assessment.Findings.Select(finding => finding.Message);
        return status with
        {
            Assessment = assessment,
            Message = isShown
                ? string.Join(' ', status.Message is { } own ? reasons.Append(own) : reasons)
                : status.Message,
        };
    }

    private static IEnumerable<Verdict> Verdicts(Assessment assessment) =>
        assessment.Findings.Select(finding => finding.Verdict);

    /// <summary>Each list is the same object for as long as it has not changed.</summary>
    private readonly record struct Sources(
        IReadOnlyList<Finding> Setup, IReadOnlyList<Finding> World, IReadOnlyList<Finding> Body);
}
