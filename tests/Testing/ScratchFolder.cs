namespace VipLive.Testing;

/// <summary>A temporary folder that is deleted with everything in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("viplive-").FullName;

    public string Locate(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>Writes a file, creating its folders, and returns its path.</summary>
    public string Write(string relativePath, string text)
    {
        var path = Locate(relativePath);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
