namespace VipLive.Cli;

internal static class ThisProgram
{
    /// <summary>What starts this same program again, however it was started.</summary>
    public static IReadOnlyList<string> Command { get; } = Find(Environment.ProcessPath!);

    private static string[] Find(string program) => Path.GetFileNameWithoutExtension(program) switch
    {
        "viplive" => [program],
        var name => [name == "dotnet" ? program : "dotnet", Path.Combine(AppContext.BaseDirectory, "viplive.dll")],
    };
}
