using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The live estimator as the pipeline sees it. It has no clock, and one thread at a time may call it.
/// </summary>
internal interface ITracker
{
    /// <summary>
    /// One sensor's measurements must come in order of time. One stamped after a tick is kept for later ticks, and a
    /// late one attaches to the past frames that are still in the window.
    /// </summary>
    void Add(in Measurement measurement);

    /// <summary>
    /// Adds a frame and solves. Ticks normally lie one frame apart; after a longer jump the window starts again from
    /// the last pose.
    /// </summary>
    TickResult Tick(double timeSeconds);

    /// <summary>
    /// Returns the smoothed poses and assignments that are still in the window, at the end of the input.
    /// </summary>
    TickResult Flush();

    /// <summary>Calibrates again, as soon as the subject holds still in the calibration pose.</summary>
    void Calibrate(int subjectIndex);

    /// <summary>
    /// Takes the subject to be standing in the calibration pose now, and realigns the headings. Mountings are kept.
    /// </summary>
    void ResetHeading(int subjectIndex);

    /// <summary>An immutable snapshot, which other threads may keep.</summary>
    TrackerStatus Status();
}

/// <param name="Newest">This tick's pose of each calibrated subject.</param>
/// <param name="Smoothed">The poses that left the window.</param>
/// <param name="Assignments">The detections that were given to subjects since the last tick.</param>
internal sealed record TickResult(
    IReadOnlyList<SubjectPose> Newest, IReadOnlyList<SubjectPose> Smoothed, IReadOnlyList<Assignment> Assignments)
{
    /// <summary>The calibrations that took effect in this tick.</summary>
    public IReadOnlyList<CalibrationEvent> Calibrations { get; init; } = [];

    /// <summary>What failed inside the estimator in this tick, and was recovered from.</summary>
    public IReadOnlyList<TrackingFailure> Failures { get; init; } = [];

    /// <summary>The verdict on all subjects with its reasons, in a tick in which that has changed.</summary>
    public Assessment? Assessment { get; init; }
}

/// <param name="Message">In words for the user.</param>
/// <param name="Error">What was thrown, if anything, with its stack trace for the log.</param>
internal sealed record TrackingFailure(string Message, Exception? Error);

internal sealed record TrackerStatus(IReadOnlyList<SubjectStatus> Subjects, CalibrationResult Calibration)
{
    /// <summary>
    /// False after a repair that makes the calibration meaningless with the session as it is written.
    /// </summary>
    public bool FitsSession { get; init; } = true;
}

/// <param name="CalibrationCount">
/// How many calibrations have finished. A change means that a requested one is done.
/// </param>
/// <param name="CalibrationProgress">
/// While calibrating, how much of the time to hold still has passed, from 0 to 1.
/// </param>
/// <param name="Message">What the user should do or know, if anything.</param>
internal sealed record SubjectStatus(
    TrackingState State, bool IsInView, int CalibrationCount, double CalibrationProgress, string? Message)
{
    /// <summary>How far their poses can be trusted just now.</summary>
    public Assessment Assessment { get; init; } = new([]);
}
