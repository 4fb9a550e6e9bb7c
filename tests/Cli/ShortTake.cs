namespace VipLive.Cli.Tests;

/// <summary>The first seconds of the walk with six IMUs and a camera, in a scratch folder where a test may spoil them.</summary>
internal sealed class ShortTake : IDisposable
{
    private const int Seconds = 5;

    public ShortTake()
    {
        var source = SharedData.Locate("takes/walk");
        void Copy(string name, int lines) => Folder.Write(name, string.Join('\n', File.ReadLines(Path.Combine(source, name)).Take(lines)));

        foreach (var path in Directory.GetFiles(Path.Combine(source, "imu")))
            Copy(Path.GetRelativePath(source, path), 60 * Seconds + 1);
        Copy("truth/a.csv", 60 * Seconds + 1);
        Copy("camera/front.jsonl", 30 * Seconds);
        Session = Folder.Write("session.toml", File.ReadAllText(Path.Combine(source, "6-imus-camera.toml")));
    }

    public ScratchFolder Folder { get; } = new();
    public string Session { get; }
    public string Output => Folder.Locate("out");

    public void Edit(string name, Func<string, string> change) => Folder.Write(name, change(File.ReadAllText(Folder.Locate(name))));

    public void Dispose() => Folder.Dispose();
}
