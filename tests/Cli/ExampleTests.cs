using System.Diagnostics;

namespace VipLive.Cli.Tests;

/// <summary>The example clients, run as their comments say, against the demo.</summary>
public class ExampleTests
{
    [Fact]
    public async Task Both_clients_print_the_demo_s_poses_and_end_with_it()
    {
        using var folder = new ScratchFolder();
        var examples = Path.Combine(SharedData.RepositoryRoot, "examples", "python");
        await Tool.RunAsync("env", $"PYTHON={Tool.Python}", Path.Combine(examples, "generate.sh"), folder.Root);
        File.Copy(Path.Combine(examples, "client.py"), folder.Locate("client.py"));
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
        var assembly = Path.Combine(SharedData.RepositoryRoot, "artifacts", "bin", "PoseClient", configuration, "PoseClient.dll");

        using var service = await RunningService.StartAsync("demo");
        using var python = Start(Tool.Python, folder.Locate("client.py"), service.Address);
        using var csharp = Start("dotnet", assembly, service.Address);
        foreach (var client in new[] { python, csharp })
        {
            var line = await client.StandardOutput.ReadLineAsync(service.Call.CancellationToken);
            Assert.Matches(@"^\d+\.\d\d s performer: wrist -?\d\.\d{3} [01]\.\d{3} -?\d\.\d{3} m, knees -?\d+\.\d -?\d+\.\d deg$", line);
        }

        await service.SignalAsync("TERM");
        await service.FinishAsync();
        await Task.WhenAll(
            python.WaitForExitAsync(service.Call.CancellationToken), csharp.WaitForExitAsync(service.Call.CancellationToken));
        Assert.Equal((0, 0), (python.ExitCode, csharp.ExitCode));
    }

    private static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
}
