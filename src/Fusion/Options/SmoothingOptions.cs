using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>The live window, its calibration, and how corrections are eased in.</summary>
internal sealed record SmoothingOptions
{
    /// <summary>How far back a slow sensor is waited for, and how late the smoothed stream is.</summary>
    public double LagSeconds { get; init; } = 0.25;

    /// <summary>
    /// A frame is stepped once a tick, and gets this many steps before it is folded, so that its robust weights settle.
    /// </summary>
    public int OpenFrames { get; init; } = 9;

    /// <summary>The same where every long bone has a sensor, and no camera is hand-held.</summary>
    public int MeasuredOpenFrames { get; init; } = 4;

    /// <summary>How many of a frame's steps come after its last measurement.</summary>
    public int SettlingFrames { get; init; } = 4;

    /// <summary>The same where every long bone has a sensor, and no camera is hand-held.</summary>
    public int MeasuredSettlingFrames { get; init; } = 1;

    /// <summary>A bare limb that stays this far from its prediction has wound itself round a joint limit.</summary>
    public double TangledRadians { get; init; } = 100 * Degree;

    /// <summary>It must also be this many of the prediction's deviations off.</summary>
    public double TangledDeviations { get; init; } = 5;

    /// <summary>The length of calibration's stretches.</summary>
    public double StretchSeconds { get; init; } = 4;

    /// <summary>Older ones are folded into a prior.</summary>
    public int KeptStretches { get; init; } = 12;

    /// <summary>How many of the kept ones each round solves again.</summary>
    public int RevisitedStretches { get; init; } = 2;

    /// <summary>
    /// Until this many have been seen, a camera may have been found from too little motion, and is sought again.
    /// </summary>
    public int YoungStretches { get; init; } = 3;

    /// <summary>Between rounds, at first, when every second of motion teaches much.</summary>
    public double ShortestIntervalSeconds { get; init; } = 0.5;

    public double LongestIntervalSeconds { get; init; } = 2;

    /// <summary>The time constant with which the tick takes up what a round has found.</summary>
    public double ConstantEasingSeconds { get; init; } = 0.25;

    /// <summary>The natural frequency of the spring that lets a correction of position go.</summary>
    public double PositionRadiansPerSecond { get; init; } = 10;

    /// <summary>The same for the rotations of bones with a sensor.</summary>
    public double MeasuredRadiansPerSecond { get; init; } = 65;

    /// <summary>
    /// The same for bare bones, and for all that are in view. Pictures and predictions correct in steps, and so need a
    /// softer spring.
    /// </summary>
    public double InferredRadiansPerSecond { get; init; } = 36;

    /// <summary>A body at rest shows every tremor, and has no hurry, so the springs soften to this share.</summary>
    public double RestingShare { get; init; } = 0.2;

    /// <summary>They do so as the bones slow below this speed.</summary>
    public double BriskRadiansPerSecond { get; init; } = 0.4;

    /// <summary>The time constant of that.</summary>
    public double CalmingSeconds { get; init; } = 0.3;
}
