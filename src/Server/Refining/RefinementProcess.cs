using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace VipLive.Server;

/// <summary>
/// Runs <c>viplive refine</c> as a child of low priority. In a process of its own, neither its work nor its garbage
/// collections hold up a tick.
/// </summary>
internal static partial class RefinementProcess
{
    /// <summary>
    /// With 1, the child prints each percent, and stops when its input closes: on cancelling, or if we die.
    /// </summary>
    public const string SupervisedVariable = "VIPLIVE_SUPERVISED";

    // Some steps of the solver do not look up for a long time.
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(3);

    public static bool IsSupervised => Environment.GetEnvironmentVariable(SupervisedVariable) == "1";

    /// <returns>Its warnings, verdict and notes, or else why it failed.</returns>
    public static async Task<(bool Succeeded, IReadOnlyList<string> Messages)> RunAsync(
        IReadOnlyList<string> command, Action<string, double> report, CancellationToken cancellation)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { [SupervisedVariable] = "1" },
        })!;
        LowerPriority(process);
        using var overdue = new CancellationTokenSource();
        using var killing = overdue.Token.Register(process.Kill);
        using var stopping = cancellation.Register(() =>
        {
            process.StandardInput.Close();
            overdue.CancelAfter(StopGrace);
        });

        var error = process.StandardError.ReadToEndAsync(CancellationToken.None);
        List<string> messages = [];
        while (await process.StandardOutput.ReadLineAsync(CancellationToken.None) is { } line)
        {
            if (Remark().Match(line) is { Success: true } remark)
            {
                messages.Add(remark.Groups[1].Value);
            }
            else if (Progress().Match(line) is { Success: true } progress)
            {
                report(
                    progress.Groups[1].Value,
                    double.Parse(progress.Groups[2].Value, CultureInfo.InvariantCulture) / 100);
            }
        }

        await process.WaitForExitAsync(CancellationToken.None);
        var reason = Remark().Match(await error) is { Success: true } stated
            ? stated.Groups[1].Value
            : "Refining ended unexpectedly.";
        return process.ExitCode == 0 ? (true, messages) : (false, [reason]);
    }

    private static void LowerPriority(Process process)
    {
        try
        {
            process.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            // It has inherited a lower priority still, or has already ended.
        }
    }

    // FFmpeg writes complaints of its own above ours.
    [GeneratedRegex(@"^(?:warning|verdict|note|error): (.+)", RegexOptions.Multiline)]
    private static partial Regex Remark();

    [GeneratedRegex(@"^([A-Z].*) ([0-9]{1,3})%$")]
    private static partial Regex Progress();
}
