using System.Diagnostics;

namespace VipLive.Cli.Tests;

/// <summary>What a program that ran to its end left behind.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts a clean exit, and returns the output.</summary>
    public string Succeeded()
    {
        Assert.Equal((0, ""), (ExitCode, Error));
        return Output;
    }

    /// <summary>Asserts exit code 2 and one line of error, and returns it.</summary>
    public string Refused()
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Output}{Error}");
        return Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}

/// <summary>Runs the real executable, in a locale with decimal commas.</summary>
internal static class Executable
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    public static string Library => Path.Combine(AppContext.BaseDirectory, "viplive.dll");

    public static Task<Outcome> RunAsync(params string[] arguments) =>
        RunProgramAsync("dotnet", [Library, .. arguments]);

    public static Task<Outcome> RunAsync(Dictionary<string, string> variables, params string[] arguments) =>
        RunProgramAsync("dotnet", Longest, [Library, .. arguments], variables);

    public static ProcessStartInfo StartInfo(string program, string[] arguments, Dictionary<string, string>? variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        foreach (var (name, value) in variables ?? [])
            start.Environment[name] = value;
        return start;
    }

    public static Task<Outcome> RunProgramAsync(string program, params string[] arguments) =>
        RunProgramAsync(program, Longest, arguments);

    public static async Task<Outcome> RunProgramAsync(string program, TimeSpan longest, string[] arguments, Dictionary<string, string>? variables = null)
    {
        using var process = Process.Start(StartInfo(program, arguments, variables))!;
        using var patience = new CancellationTokenSource(longest);
        try
        {
            var output = process.StandardOutput.ReadToEndAsync(patience.Token);
            var error = process.StandardError.ReadToEndAsync(patience.Token);
            await process.WaitForExitAsync(patience.Token);
            return new(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }
}
