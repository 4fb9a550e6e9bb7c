namespace VipLive.Fusion.Smoothing;

/// <summary>What has gone wrong inside the estimator lately, by subject, in words for the user.</summary>
internal sealed class Failures(int subjectCount)
{
    public const string Solver = "The solver failed, and tracking restarted from the last pose.";
    public const string Association = "Matching detections to subjects failed, and those pictures were left out.";
    public const string Calibration = "Self-calibration failed, and went on from its last good values.";

    private const double ShownSeconds = 10;

    private readonly (double Seconds, string? Message)[] latest = new (double, string?)[subjectCount];
    private readonly List<TrackingFailure> fresh = [];

    public long Count { get; private set; }

    /// <param name="subject">Null for everybody.</param>
    /// <param name="error">Null if numbers stopped being finite and nothing was thrown.</param>
    public void Note(int? subject, double timeSeconds, string message, Exception? error = null)
    {
        Count++;
        fresh.Add(new(error is null ? message : $"{message} Cause: {error.GetBaseException().Message}", error));
        (subject is { } index ? latest.AsSpan(index, 1) : latest).Fill((timeSeconds, fresh[^1].Message));
    }

    public string? Message(int subject, double nowSeconds) =>
        nowSeconds - latest[subject].Seconds < ShownSeconds ? latest[subject].Message : null;

    /// <summary>Those noted since the last call.</summary>
    public TrackingFailure[] TakeFresh()
    {
        TrackingFailure[] taken = [.. fresh];
        fresh.Clear();
        return taken;
    }
}
