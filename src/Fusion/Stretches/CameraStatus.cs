using VipLive.Body;

namespace VipLive.Fusion.Stretches;

/// <summary>
/// Where a camera saw a subject's pelvis or the middle of their ankles, and where the IMUs alone had it then.
/// </summary>
/// <param name="PelvisAcceleration">
/// The root mean square along the inertial path around then, in m/s². Null if no sensor gives accelerations.
/// </param>
internal readonly record struct Bearing(
    double TimeSeconds, int Subject, bool IsAnkles, Vector3D InCamera, Vector3D Inertial, double? PelvisAcceleration);

/// <summary>A knock to a camera, and the turn in its own frame that explains it: after = before · turn.</summary>
internal sealed record Bump(double TimeSeconds, Rotation Turn);

/// <summary>What one camera saw and did during one stretch.</summary>
internal sealed class CameraStatus
{
    public List<Bearing> Bearings { get; } = [];

    /// <summary>A static camera that kept moving is not used.</summary>
    public bool IsMoving { get; set; }

    /// <summary>Whether enough was seen to be sure that it kept still.</summary>
    public bool IsAtRest { get; set; }

    /// <summary>The camera's pose starts afresh with this stretch, and holds from this bump on.</summary>
    public Bump? Bump { get; set; }

    /// <summary>The camera's pose starts afresh with this stretch, from a search.</summary>
    public bool IsFoundAgain { get; set; }

    /// <summary>If it turns out to be moving in the next stretch, it will have begun before that showed.</summary>
    public double TrustedUntilSeconds { get; set; } = double.PositiveInfinity;

    /// <summary>Whether it came to rest in a new pose.</summary>
    public bool IsPosedAgain =>
        (Bump is not null || IsFoundAgain) && !IsMoving && double.IsPositiveInfinity(TrustedUntilSeconds);

    public bool Trusts(double timeSeconds) =>
        !IsMoving && timeSeconds < TrustedUntilSeconds && !(timeSeconds < Bump?.TimeSeconds + 0.2);
}
