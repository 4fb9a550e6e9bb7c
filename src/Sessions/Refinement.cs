namespace VipLive.Sessions;

/// <summary>The result of solving a whole take.</summary>
/// <param name="Poses">For each subject, a pose for every frame. Poses are built on access, so a long take stays small.</param>
/// <param name="Notes">What the user should know before trusting the result, each a sentence or two.</param>
internal sealed record Refinement(
    IReadOnlyList<IReadOnlyList<SubjectPose>> Poses,
    IReadOnlyList<Assignment> Assignments,
    CalibrationResult Calibration,
    IReadOnlyList<string> Notes);
