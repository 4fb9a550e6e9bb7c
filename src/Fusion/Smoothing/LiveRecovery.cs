using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Recovery;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The tick's side of recovery, for one subject: notices a part that has lost its keypoints, has it sampled beside the
/// tick, and starts the window from what is found.
/// </summary>
internal sealed class LiveRecovery(TrackingMethod method, BackgroundWork work) : IDisposable
{
    // A pose that was found for an older frame than this no longer describes the subject.
    private const double StaleSeconds = 0.6;

    // Searches that find nothing come ever more rarely, so that a misfit which they cannot mend costs little.
    private const double ShortestPauseSeconds = 0.2;
    private const double LongestPauseSeconds = 1.6;

    // A part that has not been seen to fit, as at the start or after an absence, is searched as soon as it is seen not
    // to.
    private readonly double[] fittedSeconds = [.. BodyPart.All.Select(_ => double.NegativeInfinity)];
    private readonly List<BodyPart> lost = [];
    private readonly BackgroundJob<Recovered?> search = new(work.Recovery, inlineSeconds: 0.06);
    private double sampledSeconds;
    private double dueSeconds = double.NegativeInfinity;
    private double pauseSeconds = ShortestPauseSeconds;

    private bool SearchesAlways => method == TrackingMethod.ManifoldSampling;

    /// <summary>Once a tick, after its poses have been taken from the window.</summary>
    public void Advance(FixedLagSmoother smoother, ChainBody person, double nowSeconds)
    {
        if (search.Collect(nowSeconds) is { } finished)
        {
            // A search that threw is reported once, and the next waits its turn.
            dueSeconds = nowSeconds + LongestPauseSeconds;
            Take(finished.GetAwaiter().GetResult(), smoother, person, nowSeconds);
        }

        if (NewestInView(smoother.Window, person) is not { } frame)
            return;
        FindLost(smoother.Chain, frame, person);
        if (lost.Count == 0)
            pauseSeconds = ShortestPauseSeconds;
        else if (!search.IsRunning && nowSeconds >= dueSeconds)
            Start(new(smoother.Chain, frame, person), frame.TimeSeconds, nowSeconds);
    }

    public void Dispose() => search.Dispose();

    /// <summary>
    /// A window that is still filling has only just been restarted, and has not settled on its keypoints.
    /// </summary>
    private static Frame? NewestInView(Window window, ChainBody person)
    {
        for (var index = window.FrameCount == window.Capacity ? window.FrameCount - 1 : -1; index >= 0; index--)
        {
            if (window.Frames[index].IsInView(window.Chain, person))
                return window.Frames[index];
        }

        return null;
    }

    private void FindLost(Chain chain, Frame frame, ChainBody person)
    {
        lost.Clear();
        for (var index = 0; index < BodyPart.All.Length; index++)
        {
            var isLost = Misfit.IsLost(BodyPart.All[index], chain, frame, person);
            if (isLost == false)
                fittedSeconds[index] = frame.TimeSeconds;
            if (isLost is not null
                && (SearchesAlways || frame.TimeSeconds - fittedSeconds[index] >= Misfit.LastingSeconds))
            {
                lost.Add(BodyPart.All[index]);
            }
        }
    }

    private void Start(Snapshot snapshot, double frameSeconds, double nowSeconds)
    {
        BodyPart[] parts = [.. lost];
        sampledSeconds = frameSeconds;
        search.Start(nowSeconds, () => Recovered.Search(snapshot, parts));
    }

    private void Take(Recovered? recovered, FixedLagSmoother smoother, ChainBody person, double nowSeconds)
    {
        pauseSeconds = SearchesAlways || recovered is not null
            ? ShortestPauseSeconds
            : Math.Min(2 * pauseSeconds, LongestPauseSeconds);
        dueSeconds = nowSeconds + pauseSeconds;
        if (recovered is null || nowSeconds - sampledSeconds > StaleSeconds
            || smoother.Window.FrameCount < smoother.Window.Capacity)
        {
            return;
        }
        foreach (var frame in smoother.Window.Frames)
            recovered.ApplyTo(frame.Bodies[person.Slot]);
        smoother.ForgetPrior();
    }
}
