namespace VipLive.Vision;

/// <summary>A private folder for tools that can only write to a path. It is deleted with all that it holds.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("viplive-").FullName;

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
