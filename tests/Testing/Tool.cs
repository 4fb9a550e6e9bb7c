using System.Diagnostics;
using Xunit;

namespace VipLive.Testing;

/// <summary>Runs other people's programs.</summary>
internal static class Tool
{
    /// <summary>Debian's, which has the packages that the set-up installs.</summary>
    public const string Python = "/usr/bin/python3";

    public static string Readers => Path.Combine(SharedData.RepositoryRoot, "tests", "readers");

    /// <summary>Skips the test on a system that the set-up installs nothing for.</summary>
    public static void RequireLinux() =>
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs programs that are set up on Linux only.");

    /// <summary>Asserts that the program succeeds, and returns what it prints. It starts in tests/readers.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        RequireLinux();
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Readers,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var giveUp = patience.Token.Register(process.Kill);
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} failed: {texts[1]}");
        return texts[0];
    }
}
