namespace VipLive.Cli.Tests.Wine;

/// <summary>The folder for Windows, as scripts/set-up-wine has published it, and a Wine that runs it.</summary>
public sealed class WineFixture : IAsyncLifetime
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    // It has no weights, and Wine has no npm, so the detector has only what was published.
    private readonly ScratchFolder cache = new();

    public static string Root => Path.Combine(SharedData.RepositoryRoot, "artifacts", "wine");
    public static string Published => Path.Combine(Root, "viplive");

    /// <summary>The pseudo-terminal at this path is COM9.</summary>
    public static string SerialPort => Path.Combine(Root, "com9");

    private static bool IsSetUp => File.Exists(Path.Combine(Root, "prefix", "ready"));
    private static string Program => Path.Combine(Published, "viplive.exe");

    /// <summary>Starts Wine's services apart, since they would hold the first program's output open.</summary>
    public async ValueTask InitializeAsync()
    {
        if (IsSetUp)
            await RunAsync("sh", ["-c", "exec >/dev/null 2>&1; wineserver -p120; wine cmd /c exit"], []);
    }

    public async ValueTask DisposeAsync()
    {
        if (IsSetUp)
            await RunAsync("wineserver", ["--kill"], []);
        cache.Dispose();
    }

    internal static void Require() => Assert.SkipUnless(IsSetUp, "Run scripts/set-up-wine first, on Linux for x64.");

    internal Task<Outcome> RunAsync(params string[] arguments) => RunAsync([], arguments);

    internal Task<Outcome> RunAsync(Dictionary<string, string> variables, params string[] arguments) =>
        RunAsync("wine", [Program, .. arguments], variables);

    internal Task<RunningService> StartAsync(params string[] arguments) =>
        RunningService.StartInstalledAsync(Variables([]), "wine", [Program, .. arguments]);

    private Task<Outcome> RunAsync(string program, string[] arguments, Dictionary<string, string> variables) =>
        Executable.RunProgramAsync(program, Patience, arguments, Variables(variables));

    private Dictionary<string, string> Variables(Dictionary<string, string> others)
    {
        Require();
        return new(others)
        {
            ["WINEPREFIX"] = Path.Combine(Root, "prefix"),
            ["WINEDEBUG"] = "-all",
            ["WINEPATH"] = $"Z:{Path.Combine(Root, "ffmpeg")}",
            ["DISPLAY"] = "",
            ["LC_ALL"] = "C.UTF-8",
            ["LD_PRELOAD"] = Path.Combine(Root, "modem-lines.so"),
            ["VIPLIVE_CACHE"] = cache.Root,

            // ffmpeg would start Wine's desktop, which then holds ffmpeg's output open.
            ["WINEDLLOVERRIDES"] = $"explorer.exe=;{others.GetValueOrDefault("WINEDLLOVERRIDES")}",

            // With it, .NET crashes under Wine 8 when it frees compiled code.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        };
    }
}
