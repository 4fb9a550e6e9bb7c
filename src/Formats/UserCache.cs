namespace VipLive.Formats;

/// <summary>The user's folder for what may be deleted at any time: what can be made again, and logs.</summary>
internal static class UserCache
{
    public const string Variable = "VIPLIVE_CACHE";
    public const string LogVariable = "VIPLIVE_LOGS";

    public static string Root => Path.GetFullPath(Setting(Variable) ?? Path.Combine(SystemFolder, "viplive"));

    public static string LogFolder => Path.GetFullPath(Setting(LogVariable) ?? Path.Combine(Root, "logs"));

    private static string SystemFolder =>
        OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Setting("XDG_CACHE_HOME")
                ?? Path.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                    OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
