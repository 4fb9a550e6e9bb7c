using System.CommandLine;
using System.Diagnostics;
using VipLive.Formats;
using VipLive.Fusion;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>One run of a command that turns a whole take into results: <c>INPUT --out DIR [--method M]</c>.</summary>
internal sealed record TakeJob(
    ParseResult Parsed, Take Take, TrackingMethod Method, StagedFolder Output, CancellationToken Cancellation)
{
    public Report Report { get; } = new(Parsed.InvocationConfiguration.Output);

    /// <summary>If INPUT is one. <see cref="Take"/> then has its session, and none of its data.</summary>
    public Recording? Recording { get; init; }

    /// <summary>What checking the input found. They have been shown.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether mistakes in the set-up are mended, or only reported.</summary>
    public bool Repairs { get; init; } = true;

    public TimeRange Span => Recording?.Span ?? Take.Span();

    /// <param name="run">Writes its files to the job's output and commits them.</param>
    public static Command CreateCommand(string name, string description, DetectorQuality quality, Action<TakeJob> run)
    {
        var input = TakeInput.CreateArgument();
        var method = CreateMethodOption();
        var noRepairs = CreateRepairsOption();
        var folder = CreateFolderOption();
        var command = new Command(name, description) { input, folder, method, noRepairs };
        command.SetAction((parsed, cancellation) =>
        {
            var started = Stopwatch.GetTimestamp();
            _ = Task.Run(Problem.LoadModels, cancellation);
            var recording = Recording.TryOpen(parsed.GetRequiredValue(input));
            if (recording is not null)
                CommandLog.Shared.Opened(Outlines.Of(recording.Session));

            // Opened first, so that a folder that cannot be written costs no waiting.
            using var output = new StagedFolder(parsed.GetRequiredValue(folder));
            var (take, warnings) = recording is null
                ? TakeInput.Load(
                    parsed.GetRequiredValue(input), quality, new(parsed.InvocationConfiguration.Output), cancellation)
                : RecordingInput.Outline(recording);
            var job = new TakeJob(parsed, take, parsed.GetValue(method), output, cancellation)
            {
                Recording = recording,
                Warnings = warnings,
                Repairs = !parsed.GetValue(noRepairs),
            };
            job.Report.Lines("warning", warnings);
            run(job);
            job.Report.Line(
                $"Solved {job.Span.DurationSeconds:0.0} s in {Stopwatch.GetElapsedTime(started).TotalSeconds:0.0} s.");
            return Task.CompletedTask;
        });
        return command;
    }

    public static Option<string> CreateFolderOption() => new("--out")
    {
        Description = "The folder for the results.",
        HelpName = "DIR",
        Required = true,
    };

    public static Option<bool> CreateRepairsOption() => new("--no-repairs")
    {
        Description = "Only report mistakes in the set-up, and go by the session as it is written.",
    };

    public static Option<TrackingMethod> CreateMethodOption() => new("--method")
    {
        Description = "Which factors to use: all of them (default), or those of a published baseline.",
        HelpName = string.Join('|', TrackingMethods.ByName.Keys),
        CustomParser = result =>
        {
            var typed = result.Tokens[0].Value;
            if (!TrackingMethods.ByName.TryGetValue(typed, out var method))
            {
                result.AddError(
                    $"There is no method {Spelling.Quote(typed)}. "
                        + $"{Spelling.Suggest(typed, [.. TrackingMethods.ByName.Keys])}");
            }
            return method;
        },
    };
}
