using System.CommandLine;
using System.Globalization;
using System.Threading.Channels;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>
/// What <c>batch</c> starts on each core or Slurm task. It is not for users, and no part of the contract.
/// </summary>
internal static class WorkerCommand
{
    public const string Name = "batch-worker";

    /// <summary>The line that answers each job's number.</summary>
    public const string Answer = "job ended";

    public static Command Create()
    {
        var list = new Argument<string>("LIST");
        var step = new Argument<int?>("STEP") { Arity = ArgumentArity.ZeroOrOne };
        var first = new Argument<int>("FIRST") { Arity = ArgumentArity.ZeroOrOne };
        var command = new Command(Name) { list, step, first };
        command.Hidden = true;
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(list);
            var work = BatchState.ReadFile<WorkList>(path) ?? throw new InputException(
                new(path), "This list of jobs cannot be read.", "Put the results on a disk that every node shares.");
            if (parsed.GetValue(step) is not { } stride)
            {
                await ServeAsync(work, parsed.InvocationConfiguration.Output, cancellation);
                return;
            }

            var runner = new JobRunner(work, cancellation);
            var report = new Report(parsed.InvocationConfiguration.Output);
            var own = work.Jobs.Where((_, number) => number % stride == parsed.GetValue(first));
            foreach (var job in own.Where(runner.Run))
                report.Line($"{(job.Others is null ? "Did" : "Calibrated from")} {DraftText.OneLine(job.Trial.Name)}");
        });
        return command;
    }

    /// <summary>
    /// Does the job of each number that comes in. It stops when its input closes, as that does if batch is killed.
    /// </summary>
    private static async Task ServeAsync(WorkList work, TextWriter output, CancellationToken cancellation)
    {
        var numbers = Channel.CreateUnbounded<int>();
        var closed = new CancellationTokenSource();
        new Thread(() =>
        {
            while (Console.ReadLine() is { } line)
                numbers.Writer.TryWrite(int.Parse(line, CultureInfo.InvariantCulture));
            closed.Cancel();
        })
        { IsBackground = true }.Start();

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closed.Token);
        var runner = new JobRunner(work, stop.Token);
        try
        {
            await foreach (var job in numbers.Reader.ReadAllAsync(stop.Token))
            {
                runner.Run(work.Jobs[job]);
                await output.WriteLineAsync(Answer);
            }
        }
        catch (OperationCanceledException) when (closed.IsCancellationRequested)
        {
            // That is how every worker ends.
        }
    }
}
