namespace VipLive.Vision;

/// <summary>The user's folder for what is slow to make and can be made again.</summary>
internal static class UserCache
{
    public const string Variable = "VIPLIVE_CACHE";

    public static string Root => Path.GetFullPath(Setting(Variable) ?? Path.Combine(SystemFolder, "viplive"));

    private static string SystemFolder => OperatingSystem.IsWindows()
        ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Setting("XDG_CACHE_HOME") ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
