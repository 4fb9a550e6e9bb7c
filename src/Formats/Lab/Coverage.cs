using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What observed a subject.</summary>
/// <param name="Worn">The segments whose sensors were used.</param>
internal sealed record Coverage(IReadOnlySet<Segment> Worn, bool WasFilmed)
{
    /// <summary>Whether the pelvis, thighs, shanks and feet all have sensors.</summary>
    public bool MeasuresLegs => ReportedAngle.Gait.All(Measures);

    public static Coverage Of(Session session, Refinement refinement, int subject) => new(
        session.Imus
            .Where((imu, place) => imu.SubjectIndex == subject && refinement.Calibration.Imus[place] is not null)
            .Select(imu => imu.Segment)
            .ToHashSet(),
        refinement.Assignments.Any(each => each.SubjectIndex == subject));

    public bool Measures(ReportedAngle angle) => angle.IsMeasuredBy(Worn);

    /// <summary>A joint that nothing observed would show the average person, not this one.</summary>
    public bool Observes(ReportedAngle angle) => WasFilmed || angle.IsFeltBy(Worn);
}
