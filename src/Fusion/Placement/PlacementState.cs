using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement;

/// <summary>
/// Which cameras and subjects have been tied into the one world. Calibrated cameras or a headset define it; without,
/// the first subject that a camera finds does. From there,
/// placed subjects locate cameras and located cameras place subjects.
/// </summary>
internal sealed record PlacementState(bool[] CameraIsLocated, bool[] SubjectIsPlaced)
{
    /// <summary>Grows whenever a camera or a subject is put somewhere new, which is too far to ease towards.</summary>
    public int Version { get; set; }

    /// <summary>By camera: whether a static one is moving now, and so cannot be used.</summary>
    public bool[] CameraIsMoving { get; private init; } = new bool[CameraIsLocated.Length];

    /// <summary>
    /// By camera: whether a static one has just been bumped, and has yet to show that it came to rest.
    /// </summary>
    public bool[] CameraIsSettling { get; private init; } = new bool[CameraIsLocated.Length];

    /// <summary>By camera: when a static one was last moved, if it has been posed again since.</summary>
    public double?[] CameraMovedSeconds { get; private init; } = new double?[CameraIsLocated.Length];

    public static PlacementState Initial(Session session) =>
        new([.. session.Cameras.Select(camera => camera.Pose is not null)],
            [.. session.Subjects.Select((_, subject) => session.IsPlacedFromTheStart(subject))]);

    public PlacementState Copy() => this with
    {
        CameraIsLocated = [.. CameraIsLocated],
        SubjectIsPlaced = [.. SubjectIsPlaced],
        CameraIsMoving = [.. CameraIsMoving],
        CameraIsSettling = [.. CameraIsSettling],
        CameraMovedSeconds = [.. CameraMovedSeconds],
    };
}
