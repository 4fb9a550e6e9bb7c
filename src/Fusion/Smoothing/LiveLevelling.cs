using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Levelling;

namespace VipLive.Fusion.Smoothing;

/// <summary>Judges the calibrated cameras' world once, from the first second in which someone stands in view.</summary>
internal sealed class LiveLevelling(Problem problem, Inputs inputs)
{
    private const double ShownSeconds = 30;

    private readonly WorldLevelling levelling = new(problem.Session, problem.Options.Levelling);
    private double nextSeconds = problem.UsesCameras ? double.NegativeInfinity : double.PositiveInfinity;
    private (string Message, double UntilSeconds)? advice;

    /// <summary>Whether the pictures so far speak against the world. One that looks right delays nobody.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>For a while after a correction, says what it was.</summary>
    public string? Advice(double timeSeconds) => timeSeconds < advice?.UntilSeconds ? advice.Value.Message : null;

    /// <summary>Returns a correction at the tick that settles on one.</summary>
    public WorldCorrection? Poll(double timeSeconds)
    {
        if (timeSeconds < nextSeconds || !levelling.Applies)
            return null;
        nextSeconds = timeSeconds + problem.Options.Levelling.IntervalSeconds;
        levelling.Observe(inputs.Live.Keypoints.Pictures, timeSeconds);
        var correction = levelling.Judge();
        IsInDoubt = correction is not null && !levelling.HasSeenEnough;
        if (!levelling.HasSeenEnough)
            return null;
        nextSeconds = double.PositiveInfinity;
        if (correction is not null)
        {
            advice = problem.Options.Diagnosis.Repairs
                ? (correction.Message, timeSeconds + ShownSeconds)
                : (WorldCorrection.NotMade, double.PositiveInfinity);
        }
        return correction;
    }
}
