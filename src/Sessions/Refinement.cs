using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>The result of solving a whole take.</summary>
/// <param name="Poses">
/// For each subject, a pose for every frame. Poses are built on access, so a long take stays small.
/// </param>
internal sealed record Refinement(
    IReadOnlyList<IReadOnlyList<SubjectPose>> Poses,
    IReadOnlyList<Assignment> Assignments,
    CalibrationResult Calibration,
    Assessment Assessment)
{
    /// <summary>
    /// The session as it was solved, with its mistakes mended. Null if that is the one that was given.
    /// </summary>
    public Session? Mended { get; init; }

    /// <summary>How its one subject stood in a static trial, if that calibrated the take.</summary>
    public Pose? Standing { get; init; }
}
