using System.Diagnostics;
using System.Text.Json.Nodes;
using Xunit;

namespace VipLive.Testing;

/// <summary>Runs a script of tests/readers, where other people's libraries read our outputs.</summary>
internal static class NodeReader
{
    /// <summary>Asserts that the script succeeds, and returns the JSON that it prints. Paths must be full.</summary>
    public static async Task<JsonNode> RunAsync(string script, params string[] arguments)
    {
        var folder = Path.Combine(SharedData.RepositoryRoot, "tests", "readers");
        Assert.True(Directory.Exists(Path.Combine(folder, "node_modules")), "Run scripts/test once, or 'npm ci' in tests/readers.");
        using var process = Process.Start(new ProcessStartInfo("node", ["--import", "tsx", script, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var giveUp = patience.Token.Register(process.Kill);
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{script} failed: {texts[1]}");
        return JsonNode.Parse(texts[0])!;
    }
}
