using System.CommandLine;
using VipLive.Cli;
using VipLive.Cli.Tests.Wine;
using VipLive.Fusion.Placement.Association;

/// <summary>Runs inside an installed program, on its libraries, when DOTNET_STARTUP_HOOKS names this assembly.</summary>
internal static class StartupHook
{
    /// <summary>Only a tangled crowd makes refinement load OR-Tools, and no small take is sure to.</summary>
    public const string Solver = "solver";

    public const string Solved = "Chosen: False True";

    private const string JobVariable = "VIPLIVE_TEST_JOB";

    /// <summary>The environment in which the program does a job before its own.</summary>
    public static Dictionary<string, string> Variables(string job, string drive = "Z:") =>
        new() { ["DOTNET_STARTUP_HOOKS"] = drive + typeof(StartupHook).Assembly.Location, [JobVariable] = job };

    /// <summary>The job is run as a command, so that its failure is reported as a command's.</summary>
    public static void Initialize()
    {
        var solve = new Command(Solver);
        solve.SetAction(_ => Console.WriteLine(
            $"Chosen: {string.Join(' ', IntegerProgramme.Solve(new([-1, -2], [new(0, 1, double.PositiveInfinity)]))!)}"));
        var drive = new Command(nameof(PipeDriver));
        drive.SetAction((_, _) => PipeDriver.RunAsync());
        string[] job = [Environment.GetEnvironmentVariable(JobVariable)!];
        Application.RunAsync([solve, drive], job, Console.Out, Console.Error, log: null, default).GetAwaiter().GetResult();
    }
}
