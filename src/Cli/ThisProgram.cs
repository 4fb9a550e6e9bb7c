namespace VipLive.Cli;

internal static class ThisProgram
{
    /// <summary>What starts this same program again, however it was started.</summary>
    public static IReadOnlyList<string> Command { get; } = Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
    {
        "viplive" => [Environment.ProcessPath!],
        var name => [name == "dotnet" ? Environment.ProcessPath! : "dotnet", Path.Combine(AppContext.BaseDirectory, "viplive.dll")],
    };
}
