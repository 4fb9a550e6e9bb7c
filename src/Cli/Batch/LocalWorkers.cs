using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace VipLive.Cli.Batch;

/// <summary>
/// Does jobs in a process for each core. Whole trials side by side keep the cores busier than the parts of one do, and
/// a crash in a video decoder, or a kill for lack of memory, ends no other trial.
/// </summary>
internal static class LocalWorkers
{
    /// <param name="ended">Called, on any thread, for each job that was tried.</param>
    public static async Task RunAsync(
        WorkList work, BatchState state, int coreCount, Action<Job> ended, CancellationToken cancellation)
    {
        var list = state.Write("work.json", work);
        var count = Math.Min(coreCount, work.Jobs.Count);
        var queue = new ConcurrentQueue<int>(Enumerable.Range(0, work.Jobs.Count));
        var ends = work.Jobs.ToDictionary(
            job => job.Ticket, _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        async Task WorkAsync()
        {
            using var worker = new Worker(list, coreCount / count);
            while (queue.TryDequeue(out var number))
            {
                var job = work.Jobs[number];
                try
                {
                    if (job.Wearing is not null && ends.TryGetValue(job.Wearing, out var wearing))
                        await wearing.Task;
                    await worker.RunAsync(number, job, cancellation);
                    ended(job);
                }
                finally
                {
                    ends[job.Ticket].SetResult();
                }
            }
        }

        await Task.WhenAll(Enumerable.Range(0, count).Select(_ => WorkAsync()));
    }

    /// <summary>A process that is started when it is needed, and again if it has died.</summary>
    private sealed class Worker(string list, int coreCount) : IDisposable
    {
        // Some steps of the solver do not look up for a long time.
        private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(3);

        private Process? process;
        private volatile string lastSaid = "";

        public async Task RunAsync(int number, Job job, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            process ??= Start();
            try
            {
                await process.StandardInput.WriteLineAsync(number.ToString(CultureInfo.InvariantCulture));
                var answers = process.StandardOutput;
                while (await answers.ReadLineAsync(CancellationToken.None).AsTask().WaitAsync(cancellation) is { } line)
                {
                    if (line == WorkerCommand.Answer)
                        return;
                }
            }
            catch (IOException error)
            {
                lastSaid = error.Message;
            }

            await process.WaitForExitAsync(cancellation);
            BatchLog.Shared.WorkerEnded(process.ExitCode, job.Trial.Name, lastSaid);
            Dispose();
        }

        public void Dispose()
        {
            if (process?.HasExited == false)
            {
                process.StandardInput.Close();
                if (!process.WaitForExit(StopGrace))
                    process.Kill(entireProcessTree: true);
            }

            process?.Dispose();
            process = null;
        }

        private Process Start()
        {
            var started = Process.Start(
                new ProcessStartInfo(ThisProgram.Command[0], [.. ThisProgram.Command.Skip(1), WorkerCommand.Name, list])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    Environment = { ["DOTNET_PROCESSOR_COUNT"] = coreCount.ToString(CultureInfo.InvariantCulture) },
                })!;
            started.ErrorDataReceived += (_, said) => lastSaid = said.Data ?? lastSaid;
            started.BeginErrorReadLine();
            return started;
        }
    }
}
