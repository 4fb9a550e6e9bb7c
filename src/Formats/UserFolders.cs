namespace VipLive.Formats;

/// <summary>Where <c>viplive studio</c> keeps what the user makes.</summary>
internal static class UserFolders
{
    public const string ConfigurationVariable = "VIPLIVE_CONFIG";

    // .NET's own is %APPDATA% on Windows, Library/Application Support on macOS, and XDG_CONFIG_HOME elsewhere.
    public static string Configuration =>
        Environment.GetEnvironmentVariable(ConfigurationVariable) is { Length: > 0 } given
            ? Path.GetFullPath(given)
            : Path.Combine(Of(Environment.SpecialFolder.ApplicationData), "viplive");

    /// <summary>A program that was started by a double click has no working folder that its user knows.</summary>
    public static string Recordings => Path.Combine(Of(Environment.SpecialFolder.MyDocuments), "VipLive");

    private static string Of(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
