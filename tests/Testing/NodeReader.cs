using System.Text.Json.Nodes;
using Xunit;

namespace VipLive.Testing;

/// <summary>Runs a script of tests/readers, where other people's libraries read our outputs.</summary>
internal static class NodeReader
{
    /// <summary>Asserts that the script succeeds, and returns the JSON that it prints. Paths must be full.</summary>
    public static async Task<JsonNode> RunAsync(string script, params string[] arguments)
    {
        Tool.RequireLinux();
        Assert.True(Directory.Exists(Path.Combine(Tool.Readers, "node_modules")), "Run scripts/test once, or 'npm ci' in tests/readers.");
        return JsonNode.Parse(await Tool.RunAsync("node", ["--import", "tsx", script, .. arguments]))!;
    }
}
