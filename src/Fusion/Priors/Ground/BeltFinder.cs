using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>Finds when one subject is on a treadmill, and its belt's velocity, live and with hindsight alike.</summary>
/// <remarks>
/// On a belt the legs walk and the body stays. A static camera sees that at any time. IMUs cannot: a steady belt is an
/// inertial frame, so they read on it exactly what they read on a long straight walk. Only the start differs. From
/// standing, the trunk gains the walk's velocity on the floor, and none on a belt. So without a camera a belt is found
/// in the first seconds after standing or not at all, and all doubt goes to the floor.
/// </remarks>
internal sealed class BeltFinder(BeltOptions options)
{
    // About a step. Means over it are rid of the trunk's surge.
    private const double StepSeconds = 0.5;

    // The trunk starts to move this long before the legs do.
    private const double LeadSeconds = 0.3;

    // Detectors miss a picture now and then.
    private const double SeenShare = 0.7;

    // A belt that speeds up evenly has had half its speed on average.
    private const double RunUpShare = 0.4;

    private readonly TreadSums sums = new();
    private readonly List<TimeRange> runs = [];
    private double stillSinceSeconds = double.NaN;
    private TimeRange? stood;
    private double offSeconds = double.NegativeInfinity;
    private double travelledSeconds = double.NegativeInfinity;
    private Vector3D way;
    private bool wasSeenStaying;

    /// <summary>When the belt that the subject is on now began to run. Null on the floor.</summary>
    public double? OnSinceSeconds { get; private set; }

    /// <summary>Treads come in order of time.</summary>
    public void Add(in Tread tread)
    {
        sums.Add(tread);
        var now = tread.TimeSeconds;
        if (tread.Walked.Length >= options.StoppedMetersPerSecond * tread.Seconds)
            stillSinceSeconds = double.NaN;
        else if (double.IsNaN(stillSinceSeconds))
            stillSinceSeconds = now;
        else if (now - LeadSeconds - stillSinceSeconds >= options.StandingSeconds)
            stood = new(now - LeadSeconds - options.StandingSeconds, now - LeadSeconds);

        var recent = sums.Between(now - options.MeanSeconds, now);
        var isSeen = recent.SeenSeconds > SeenShare * options.MeanSeconds;
        var isSeenStaying = isSeen && recent.Travelled.Length < options.StayingShare * recent.Walked.Length;
        var isSeenTravelling = isSeen && recent.Travelled.Length > options.TravellingShare * recent.Walked.Length;
        if (isSeenTravelling && recent.Pace.Length > options.SlowestMetersPerSecond)
            travelledSeconds = now;
        if (OnSinceSeconds is { } since)
        {
            wasSeenStaying |= isSeenStaying;
            Follow(since, tread, isSeenTravelling && now - since > 2 * options.MeanSeconds);
        }
        else if (now - options.MeanSeconds > offSeconds && IsSteadyWalk(recent)
            && (isSeen ? isSeenStaying : StartedWithoutMoving(now)))
        {
            OnSinceSeconds = StartOfRun(recent);
            way = recent.Pace;
            wasSeenStaying = isSeen;
        }
    }

    /// <summary>The belt's mean velocity between two times.</summary>
    /// <remarks>
    /// It is the planted soles' velocity less the body's, which stays put on average. That holds whether the estimate
    /// still has the soles at rest and the body walking off, or has already been given the belt.
    /// </remarks>
    public Vector3D VelocityBetween(double fromSeconds, double toSeconds) =>
        sums.Between(fromSeconds, toSeconds) is { PlantedSeconds: > 0.02 } sum
            ? sum.Slid / sum.PlantedSeconds - sum.Travelled / sum.Seconds
            : -sums.Between(fromSeconds, toSeconds).Pace;

    /// <summary>The belt at every tread that is kept, each from the treads around it.</summary>
    public StepFunction<Vector3D> Track()
    {
        var track = new StepFunction<Vector3D>();
        List<TimeRange> all = OnSinceSeconds is { } since ? [.. runs, new(since, double.PositiveInfinity)] : runs;
        foreach (var run in all)
        {
            foreach (var sum in sums.All[Stamps.Between(sums.All, run.StartSeconds, run.EndSeconds)])
            {
                // Near its start and its stop a belt's speed changes, so the mean is shorter there.
                var toEnds = Math.Min(sum.TimeSeconds - run.StartSeconds, run.EndSeconds - sum.TimeSeconds);
                var reach = Math.Max(StepSeconds / 2, Math.Min(toEnds, options.MeanSeconds / 2));
                track.Set(sum.TimeSeconds, VelocityBetween(sum.TimeSeconds - reach, sum.TimeSeconds + reach));
            }

            if (double.IsFinite(run.EndSeconds))
                track.Set(run.EndSeconds, default);
        }

        return track;
    }

    public void ForgetBefore(double timeSeconds)
    {
        sums.ForgetBefore(timeSeconds);
        while (runs.Count > 0 && runs[0].EndSeconds < timeSeconds)
            runs.RemoveAt(0);
    }

    private void Follow(double sinceSeconds, in Tread tread, bool isSeenTravelling)
    {
        var now = tread.TimeSeconds;
        var pace = sums.Between(now - 2 * StepSeconds, now).Pace;
        var hasStopped = sums.Between(now - StepSeconds, now).Pace.Length < options.StoppedMetersPerSecond;
        var hasTurned = pace.Length > options.SlowestMetersPerSecond && pace.AngleTo(way) > options.TurnRadians;
        way = Vector3D.Lerp(way, pace, tread.Seconds / options.HeadingSeconds);
        if (!hasStopped && !hasTurned && !isSeenTravelling)
            return;

        // People stop before they leave a treadmill. If only an accelerometer spoke for one, it was wrong.
        if ((hasStopped || wasSeenStaying) && now - sinceSeconds >= options.ShortestRunSeconds)
            runs.Add(new(sinceSeconds, now - StepSeconds / 2));
        OnSinceSeconds = null;
        offSeconds = now;
    }

    /// <summary>When the subject last stood, if nothing since speaks for the floor. Else as late as can be.</summary>
    private double StartOfRun(in TreadSum recent)
    {
        var now = recent.TimeSeconds;
        return stood?.EndSeconds is { } standing && now - standing <= options.BackdatedSeconds
            && standing > Math.Max(travelledSeconds, offSeconds - options.MeanSeconds)
            && sums.Between(standing, now).Pace is var pace && pace.Length > RunUpShare * recent.Pace.Length
            && pace.AngleTo(recent.Pace) < options.TurnRadians / 2
                ? standing + LeadSeconds
                : now - options.MeanSeconds;
    }

    /// <summary>
    /// Whether every step of the recent time went the same way, and the feet bear that out. The predictor alone takes
    /// some hopping and dancing on the spot for a walk.
    /// </summary>
    private bool IsSteadyWalk(in TreadSum recent)
    {
        if (recent.Walked.Length < options.SlowestMetersPerSecond * options.MeanSeconds
            || recent.PlantedSeconds < options.PlantedShare * options.MeanSeconds)
        {
            return false;
        }

        var startSeconds = recent.TimeSeconds - options.MeanSeconds;
        for (var end = recent.TimeSeconds; end > startSeconds + StepSeconds / 2; end -= StepSeconds)
        {
            var pace = sums.Between(end - StepSeconds, end).Pace;
            if (pace.Length < options.SlowestMetersPerSecond || pace.AngleTo(recent.Pace) > options.TurnRadians)
                return false;
        }

        var mismatch = VelocityBetween(startSeconds, recent.TimeSeconds) + recent.Pace;
        return mismatch.Length < options.MismatchShare * recent.Pace.Length;
    }

    private bool StartedWithoutMoving(double nowSeconds)
    {
        if (stood is not { } standing || nowSeconds - standing.EndSeconds > options.IntegratedSeconds)
            return false;
        var atRest = sums.Between(standing.StartSeconds, standing.EndSeconds);
        var walk = sums.Between(standing.EndSeconds, nowSeconds);
        if (walk.Walked.Length < options.OnsetMeters
            || atRest.FeltSeconds + walk.FeltSeconds < atRest.Seconds + walk.Seconds - Stamps.RoundingSeconds)
        {
            return false;
        }

        // A sensor's own filter takes a lasting acceleration for a tilt, and so gives the velocity back within seconds.
        // It must therefore have been low in every step, and not only in the last.
        var bias = atRest.Gained / atRest.Seconds;
        var limit = options.StayingShare * sums.Between(nowSeconds - 2 * StepSeconds, nowSeconds).Pace.Length;
        var all = sums.All;
        var origin = all[Math.Max(0, Stamps.CountUpTo(all, standing.EndSeconds) - 1)];
        for (var end = nowSeconds; end > standing.EndSeconds + StepSeconds; end -= StepSeconds / 2)
        {
            var step = all[Stamps.Between(all, end - StepSeconds, end)];
            var velocities = Vector3D.Zero;
            foreach (var sum in step)
                velocities += sum.Gained - origin.Gained - bias * (sum.Seconds - origin.Seconds);
            if (velocities.Length >= limit * step.Length)
                return false;
        }

        return true;
    }
}
