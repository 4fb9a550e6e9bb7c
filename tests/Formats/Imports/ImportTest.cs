using VipLive.Sessions;

namespace VipLive.Formats.Tests;

/// <summary>Reads files through a session file, as a user would name them.</summary>
public abstract class ImportTest : IDisposable
{
    private static readonly string[] Places = ["pelvis", "chest", "head"];

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <param name="sources">For each IMU, the lines that say where its samples are.</param>
    private protected Take ReadImus(params string[] sources) => Read(string.Concat(sources.Select((source, index) =>
        $"[[imus]]\nid = 'imu{index}'\nsubject = 'a'\nsegment = '{Places[index]}'\nforward = '+z'\n{source}\n")));

    private protected string Source(string name, params IEnumerable<string> lines) =>
        $"file = '{Folder.Write(name, string.Join('\n', lines))}'";

    private protected Take ReadCamera(string keys) => Read(
        "[[imus]]\nid = 'imu'\nsubject = 'a'\nsegment = 'pelvis'\nforward = '+z'\n"
        + Source("imu.csv", "time,qw,qx,qy,qz", "50,1,0,0,0", "50.1,1,0,0,0")
        + $"\n[[cameras]]\nid = 'front'\nsize = [1080, 1920]\n{keys}");

    private Take Read(string tables) =>
        TakeReader.Read(SessionFile.Load(Folder.Write("session.toml", $"[[subjects]]\nid = 'a'\nheight_m = 1.7\n{tables}")));
}
