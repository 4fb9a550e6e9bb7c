namespace VipLive.Vision;

internal static class Programs
{
    /// <summary>
    /// The path of a program beside ours or on the PATH, or null. .NET's own search would also run one from the current
    /// folder, which may hold anybody's data.
    /// </summary>
    public static string? Find(string fileName) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => folder.Trim('"'))
            .Where(Path.IsPathFullyQualified)
            .Prepend(AppContext.BaseDirectory)
            .Select(folder => Path.Combine(folder, fileName))
            .FirstOrDefault(File.Exists);
}
