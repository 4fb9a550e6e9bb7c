using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Cli.Batch;

/// <summary>
/// Slurm's commands. They read the partition, the account and the limits from its own SBATCH_ variables.
/// </summary>
internal static class Slurm
{
    // Slurm's usual MaxArraySize allows no more. Beyond it, each task does several jobs.
    private const int MostTasks = 1000;

    // No name or path is written into this. The command comes as the script's arguments, which no shell reads as code.
    private const string Script = """
        #!/bin/sh
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
        exec "$@" "$SLURM_ARRAY_TASK_ID"

        """;

    /// <summary>Submits a list of jobs as an array, and returns its id.</summary>
    /// <param name="after">The id of an array that must end first.</param>
    /// <param name="mostAtOnce">Null for as many as the cluster gives.</param>
    public static async Task<string> SubmitAsync(string name, string list, int jobCount, string? after, int? mostAtOnce)
    {
        var folder = Path.GetDirectoryName(list)!;
        var script = Path.Combine(folder, "task.sh");
        await File.WriteAllTextAsync(script, Script.ReplaceLineEndings("\n"));
        var taskCount = Math.Min(jobCount, MostTasks);

        // Slurm would requeue a dead node's task after minutes, and a killed one never. We submit both again ourselves.
        var answer = await RunAsync(
            "sbatch",
            [
                "--parsable", "--no-requeue", "--export=ALL", $"--job-name={name}", $"--chdir={folder}",
                $"--output={LogPattern(folder)}", "--open-mode=append",
                Invariant($"--array=0-{taskCount - 1}{(mostAtOnce is null ? "" : "%")}{mostAtOnce}"),
                .. after is null ? Array.Empty<string>() : [$"--dependency=afterany:{after}"],
                script, .. ThisProgram.Command, WorkerCommand.Name, list,
                taskCount.ToString(CultureInfo.InvariantCulture),
            ]);
        return answer.Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>
    /// Whether any task of this name waits or runs. One on a dead node may be completing for a long time.
    /// </summary>
    public static async Task<bool> IsBusyAsync(string name) =>
        (await RunAsync("squeue", ["--all", "--noheader", $"--name={name}", "--format=%T"]))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Any(state => state != "COMPLETING");

    /// <summary>
    /// Slurm expands each % in the whole path, unless that has a backslash. The tasks then share one log.
    /// </summary>
    private static string LogPattern(string folder) => folder.Contains('\\')
        ? $"{folder.Replace(@"\", @"\\")}/slurm-all.log"
        : $"{folder.Replace("%", "%%")}/slurm-%A_%a.log";

    private static async Task<string> RunAsync(string program, string[] arguments)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's own filters would hide our tasks, and have them submitted twice.
        var filters = start.Environment.Keys.Where(key => key.StartsWith("SQUEUE_", StringComparison.Ordinal));
        foreach (var variable in filters.ToList())
            start.Environment.Remove(variable);
        try
        {
            using var process = Process.Start(start)!;
            var texts =
                await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? texts[0]
                : throw new IOException($"{program} failed: {texts[1].Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                default, $"Slurm's {program} was not found.",
                "Run this on a cluster's login node, or leave out --slurm.", error);
        }
    }
}
