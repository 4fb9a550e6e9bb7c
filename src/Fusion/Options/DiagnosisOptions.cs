using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>How mistakes in a set-up are sought, and when a result is doubted. Costs are those of the energy.</summary>
internal sealed record DiagnosisOptions
{
    /// <summary>Whether a mistake that is found is mended, or only reported.</summary>
    public bool Repairs { get; init; } = true;

    /// <summary>
    /// Live, the first look comes this long after the calibration pose, and each later one at twice the time.
    /// </summary>
    public double FirstLookSeconds { get; init; } = 3;

    public double LastLookSeconds { get; init; } = 96;

    /// <summary>
    /// Cameras are looked at from the second look until this one. That solves all the time since the pose.
    /// </summary>
    public double LastCameraLookSeconds { get; init; } = 12;

    /// <summary>Explanations are compared on this many of the liveliest moments.</summary>
    public int SnippetCount { get; init; } = 5;

    public double SnippetSeconds { get; init; } = 1.4;

    /// <summary>
    /// A moment this long after the calibration pose counts as half as lively, since free headings drift.
    /// </summary>
    public double NearSeconds { get; init; } = 60;

    /// <summary>
    /// With sensors turning more slowly than this on average, the motion cannot tell explanations apart.
    /// </summary>
    public double LeastRadiansPerSecond { get; init; } = 0.3;

    /// <summary>
    /// An explanation is followed up if it saves this share of the cost, with the sensors taken as calibrated.
    /// </summary>
    public double TrialShare { get; init; } = 0.03;

    /// <summary>It is taken if it saves this share after self-calibration has done its best for both.</summary>
    public double ClearShare { get; init; } = 0.08;

    /// <summary>
    /// One that saves this share at once is taken if it saves anything afterwards. Self-calibration can mend much, but
    /// not as well.
    /// </summary>
    public double PlainShare { get; init; } = 0.25;

    /// <summary>The least saving that counts.</summary>
    public double ClearCost { get; init; } = 8;

    /// <summary>
    /// The same for an explanation that is not plain. Of a few seconds' cost, a share comes by chance.
    /// </summary>
    public double UnplainCost { get; init; } = 25;

    /// <summary>In place of <c>Motion.CalibratingPredictionWidening</c>.</summary>
    public double PredictionWidening { get; init; } = 0.6;

    /// <summary>In place of <c>Motion.PredictionBiasRadians</c>.</summary>
    public double PredictionBiasRadians { get; init; } = 4 * Degree;

    /// <summary>The rounds of that self-calibration.</summary>
    public int CalibrationRounds { get; init; } = 3;

    /// <summary>A sensor is suspected if its motion leaves this share of its acceleration unexplained.</summary>
    public double SuspectShare { get; init; } = 0.1;

    /// <summary>The same on a leg with several sensors, which shake and hold each other to account.</summary>
    public double LegSuspectShare { get; init; } = 0.3;

    /// <summary>A rival that costs this many times as much on one moment alone is dropped.</summary>
    public double HopelessRatio { get; init; } = 1.15;

    /// <summary>
    /// One reading of some pictures is clearly better than another if it leaves less than this share of its misfit.
    /// </summary>
    public double ClearPictureShare { get; init; } = 0.85;

    /// <summary>
    /// A limb's keypoints are made up if its true motion leaves more than this share of a random one's misfit.
    /// </summary>
    public double InventedShare { get; init; } = 0.95;

    /// <summary>That is judged only of a limb whose end moves this far, on average.</summary>
    public double MovingLimbMeters { get; init; } = 0.15;

    /// <summary>A joint this far past its learned limits is in no pose that a body takes.</summary>
    public double PastLimitRadians { get; init; } = 20 * Degree;

    /// <summary>
    /// A result is doubtful if a joint is so for this share of the time. Each of these bounds, doubled, makes it bad.
    /// </summary>
    public double PastLimitShare { get; init; } = 0.15;

    /// <summary>It is doubtful if planted feet move this fast.</summary>
    public double SlidingMetersPerSecond { get; init; } = 0.25;

    /// <summary>It is doubtful if a mounting or heading had to be turned this far from what the pose gave.</summary>
    public double CorrectionRadians { get; init; } = 50 * Degree;

    /// <summary>It is doubtful if a sensor's orientation is this far from its bone.</summary>
    public double MisfitRadians { get; init; } = 15 * Degree;

    /// <summary>The same for the distance between a headset or controller and its joint.</summary>
    public double TrackerMisfitMeters { get; init; } = 0.05;

    /// <summary>
    /// It is doubtful if this much of a sensor's acceleration is unexplained. Sound sensors on the legs have been
    /// measured at up to 2.9 on each axis, which is 5 in all.
    /// </summary>
    public double UnexplainedMetersPerSecondSquared { get; init; } = 5;

    /// <summary>How many of the most suspect sensors are tried as every other.</summary>
    public int SuspectCount { get; init; } = 3;

    /// <summary>How far off one sensor's clock may be.</summary>
    public double LargestOffsetSeconds { get; init; } = 2;

    /// <summary>A smaller offset is left to self-calibration.</summary>
    public double LeastOffsetSeconds { get; init; } = 0.03;

    /// <summary>
    /// North is disturbed if letting it shift leaves less than this share of the disagreement at knees and ankles.
    /// </summary>
    public double DisturbedShare { get; init; } = 0.84;

    /// <summary>That is judged on each piece of about this length.</summary>
    public double DisturbanceSeconds { get; init; } = 14;

    /// <summary>The time constant with which a shifting north is followed.</summary>
    public double NorthSeconds { get; init; } = 0.3;

    /// <summary>In m²/s⁴. A joint that accelerates less than this says little of north.</summary>
    public double StillSquaredAcceleration { get; init; } = 2;

    /// <summary>How far from standing someone who is never still is taken to be, at their most usual moment.</summary>
    public double RoughPoseRadians { get; init; } = 12 * Degree;
}
