namespace VipLive.Sessions;

/// <summary>What a session was read from, which a recording carries along.</summary>
/// <param name="SmplBodies">By subject. Null for one without a model.</param>
/// <param name="CameraCalibrations">By camera: its Calib.toml. Null for one that names none.</param>
internal sealed record SessionSource(string Text, IReadOnlyList<SmplMeasures?> SmplBodies, IReadOnlyList<string?> CameraCalibrations)
{
    /// <summary>Reads the session again, without touching the disk.</summary>
    /// <param name="path">What messages call it.</param>
    public Session Parse(string path) => SessionFile.Parse(
        Text,
        path,
        camera => CameraCalibrations.ElementAtOrDefault(camera) ?? "",
        subject => SmplBodies.ElementAtOrDefault(subject) ?? new(0, []));
}
