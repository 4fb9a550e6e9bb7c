using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Recovery;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The tick's side of recovery, for one subject: notices a part that has lost its keypoints, has it sampled beside the
/// tick, and starts the window from what is found.
/// </summary>
internal sealed class LiveRecovery(
    FixedLagSmoother smoother, ChainBody person, RecoveryOptions options, BackgroundWork work) : IDisposable
{
    private readonly Window window = smoother.Window;
    private readonly LostParts rule = new(smoother.Chain, person, options);
    private readonly BackgroundJob<Recovered?> search = new(work.Recovery, inlineSeconds: 0.06);
    private double sampledSeconds;
    private double dueSeconds = double.NegativeInfinity;
    private double pauseSeconds = options.ShortestPauseSeconds;

    /// <summary>Once a tick, after its poses have been taken from the window.</summary>
    public void Advance(double nowSeconds)
    {
        if (search.Collect(nowSeconds) is { } finished)
        {
            // A search that threw is reported once, and the next waits its turn.
            dueSeconds = nowSeconds + options.LongestPauseSeconds;
            Take(finished.GetAwaiter().GetResult(), nowSeconds);
        }

        if (NewestInView() is not { } frame)
            return;
        var lost = rule.Find(window.Frames, frame);
        if (lost.Count == 0)
            pauseSeconds = options.ShortestPauseSeconds;
        else if (!search.IsRunning && nowSeconds >= dueSeconds)
            Start(frame, [.. lost], nowSeconds);
    }

    public void Dispose() => search.Dispose();

    /// <summary>
    /// A window that is still filling has only just been restarted, and has not settled on its keypoints.
    /// </summary>
    private Frame? NewestInView()
    {
        for (var index = window.FrameCount == window.Capacity ? window.FrameCount - 1 : -1; index >= 0; index--)
        {
            if (window.Frames[index].People[person.Slot].IsInView)
                return window.Frames[index];
        }

        return null;
    }

    private void Start(Frame frame, BodyPart[] parts, double nowSeconds)
    {
        var snapshot = new Snapshot(window.Chain, frame, person, options);
        sampledSeconds = frame.TimeSeconds;
        search.Start(nowSeconds, () => Recovered.Search(snapshot, parts));
    }

    private void Take(Recovered? recovered, double nowSeconds)
    {
        pauseSeconds = options.SearchesAlways || recovered is not null
            ? options.ShortestPauseSeconds
            : Math.Min(2 * pauseSeconds, options.LongestPauseSeconds);
        dueSeconds = nowSeconds + pauseSeconds;
        if (recovered is null || nowSeconds - sampledSeconds > options.StaleSeconds
            || window.FrameCount < window.Capacity)
        {
            return;
        }
        foreach (var frame in window.Frames)
            recovered.ApplyTo(frame.Bodies[person.Slot]);
        smoother.ForgetPrior();
    }
}
