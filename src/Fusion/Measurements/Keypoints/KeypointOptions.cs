using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>
/// How keypoints err, in metres at the subject's distance, and what is believed of the cameras. Each error is a
/// standard deviation.
/// </summary>
internal sealed record KeypointOptions
{
    public bool IsUsed { get; init; } = true;

    /// <summary>How far a keypoint strays. Each camera's own is learned from there.</summary>
    public double WanderMeters { get; init; } = 0.022;

    /// <summary>How much its error changes from frame to frame. Likewise learned.</summary>
    public double JitterMeters { get; init; } = 0.006;

    public double CorrelationSeconds { get; init; } = 0.6;

    /// <summary>Beyond this, a keypoint lets go.</summary>
    public double WanderOutlierDeviations { get; init; } = 2.5;

    public double JitterOutlierDeviations { get; init; } = 2;

    /// <summary>What each of the five points of the face counts for, since they err together.</summary>
    public double FaceWeight { get; init; } = 0.5;

    /// <summary>A landmark nearer to the camera than this is not used.</summary>
    public double NearestMeters { get; init; } = 0.2;

    /// <summary>The prior of how far beside its joint a detector puts a keypoint.</summary>
    public double JointOffsetMeters { get; init; } = 0.02;

    public double FaceOffsetMeters { get; init; } = 0.04;

    /// <summary>
    /// See <see cref="Gaussian.RepeatsPerSecond"/>. A detector really does put a keypoint centimetres beside its joint.
    /// Held to the joint, the camera bends the mountings instead.
    /// </summary>
    [MayBeZero]
    public double OffsetRepeatsPerSecond { get; init; } = 0.02;

    /// <summary>
    /// The same on a bone without a sensor, where the prior must hold against the twist that soaks up noise.
    /// </summary>
    [MayBeZero]
    public double BareOffsetRepeatsPerSecond { get; init; } = 0.4;

    /// <summary>The prior of a rotation that the session gives.</summary>
    public double CalibratedRadians { get; init; } = 0.1 * Degree;

    /// <summary>The prior of a position that the session gives.</summary>
    public double CalibratedMeters { get; init; } = 0.003;

    /// <summary>How far a camera's stamps usually lag the IMUs'.</summary>
    [MayBeZero]
    public double UsualDelaySeconds { get; init; } = 0.03;

    /// <summary>The deviation of that.</summary>
    public double DelaySeconds { get; init; } = 0.08;

    /// <summary>The prior of its delay behind the first camera, where there are no IMUs.</summary>
    public double DelayAmongCamerasSeconds { get; init; } = 0.02;

    /// <summary>The prior of the seconds that a delay grows each second.</summary>
    public double ClockSkew { get; init; } = 1e-4;

    /// <summary>The prior of the logarithm of a focal length that the session does not give.</summary>
    public double FocalShare { get; init; } = 0.3;
}
