using VipLive.Sessions;

namespace VipLive.Fusion.Cameras;

/// <summary>
/// Which cameras and subjects have been tied into the one world. Calibrated cameras define it; without any, the first
/// subject that a camera finds does. From there, placed subjects locate cameras and located cameras place subjects.
/// </summary>
internal sealed record Placement(bool[] CameraIsLocated, bool[] SubjectIsPlaced)
{
    /// <summary>Grows whenever a camera or a subject is put somewhere new, which is too far to ease towards.</summary>
    public int Version { get; set; }

    public static Placement Initial(Session session) =>
        new([.. session.Cameras.Select(camera => camera.Pose is not null)], [.. session.Subjects.Select((_, subject) => session.WearsNothing(subject))]);

    public Placement Copy() => this with { CameraIsLocated = [.. CameraIsLocated], SubjectIsPlaced = [.. SubjectIsPlaced] };
}
