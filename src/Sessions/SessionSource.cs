namespace VipLive.Sessions;

/// <summary>The texts that a session was read from, which a recording carries along.</summary>
/// <param name="CameraCalibrations">The joints of each subject's SMPL model, then the Calib.toml of each camera that names one.</param>
internal sealed record SessionSource(string Text, IReadOnlyList<string> CameraCalibrations)
{
    /// <summary>Reads the session again, without touching the disk.</summary>
    /// <param name="path">What messages call it.</param>
    public Session Parse(string path)
    {
        var calibrations = new Queue<string>(CameraCalibrations);
        return SessionFile.Parse(Text, path, _ => calibrations.TryDequeue(out var text) ? text : "");
    }
}
