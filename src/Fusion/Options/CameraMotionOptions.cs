using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>When a static camera counts as bumped or as moving. Errors are standard deviations.</summary>
internal sealed record CameraMotionOptions
{
    /// <summary>The error of a step in where a camera sees someone.</summary>
    public double StepMeters { get; init; } = 0.05;

    /// <summary>The same as an angle, which counts where it is more.</summary>
    public double StepRadians { get; init; } = 2 * Degree / 3;

    /// <summary>The log odds against a bump at any one instant. A step of three deviations makes up for it.</summary>
    public double BumpCost { get; init; } = 4.5;

    /// <summary>How well the step gives a bump's turn.</summary>
    public double BumpTurnRadians { get; init; } = 1 * Degree;

    /// <summary>It does not give the roll, which may be this share of the turn.</summary>
    public double BumpRollShare { get; init; } = 0.3;

    /// <summary>A tripod that is knocked turns far more than it travels.</summary>
    public double BumpShiftMeters { get; init; } = 0.03;

    /// <summary>A camera whose typical bend is above this is set aside.</summary>
    public double MovingMeters { get; init; } = 0.075;

    /// <summary>It is used again once that is below this.</summary>
    public double RestingMeters { get; init; } = 0.045;

    /// <summary>How long a camera may have been moving before that shows.</summary>
    public double OnsetSeconds { get; init; } = 3;

    /// <summary>
    /// Bends are judged as at this distance, the next speed and the next acceleration, which are a walk's. Beyond them,
    /// keypoints and the inertial path both err more.
    /// </summary>
    public double UsualDistanceMeters { get; init; } = 5;

    public double UsualMetersPerSecond { get; init; } = 1.1;

    public double UsualMetersPerSecondSquared { get; init; } = 1.4;

    /// <summary>Live, a picture that has its subject this near to the estimate agrees with it.</summary>
    public double AgreedMeters { get; init; } = 0.08;

    /// <summary>Live, only a disagreement this soon after an agreement can be a bump.</summary>
    public double SuddenSeconds { get; init; } = 0.3;

    /// <summary>Live, how long pictures are then withheld for calibration to pose the camera again.</summary>
    public double LongestWaitSeconds { get; init; } = 4;
}
