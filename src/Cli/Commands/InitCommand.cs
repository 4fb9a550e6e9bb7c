using System.CommandLine;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class InitCommand
{
    private const string FileName = "session.toml";

    public static Command Create()
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "The files of one recording: sensors, keypoints, videos. Or a study's tree of them.",
        };
        var study = new Option<bool>("--study")
        {
            Description =
                $"Write {StudySettings.FileName}, as is done anyway where some sensor has several recordings.",
        };
        var command = new Command(
            "init", $"Write FOLDER/{FileName} for the files in a folder, with comments and guesses.") { folder, study };
        command.SetAction((parsed, cancellation) =>
        {
            var output = parsed.InvocationConfiguration.Output;
            Run(parsed.GetRequiredValue(folder), parsed.GetValue(study), output, cancellation);
            return Task.CompletedTask;
        });
        return command;
    }

    private static void Run(string folder, bool isStudy, TextWriter output, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                new(folder), "This is not a folder.", "Give the folder that holds the recording's files.");
        }

        RequireAbsent(Path.Combine(folder, StudySettings.FileName));
        if (!isStudy)
            RequireAbsent(Path.Combine(folder, FileName));
        var hasTerminal = output == Console.Out && !Console.IsInputRedirected && !Console.IsOutputRedirected;
        string? Answer(string question) => hasTerminal ? Ask(question, cancellation) : null;
        var study = new StudyDraft(new(folder, cancellation));
        var session = isStudy || study.IsPlainlyStudy ? null : TryDraftSession(folder, study, Answer);
        var draft = session ?? study.Make(Answer);
        cancellation.ThrowIfCancellationRequested();
        var path = Path.Combine(folder, session is null ? StudySettings.FileName : FileName);
        Save(path, draft.Text);

        var report = new Report(output);
        report.Lines("warning", draft.Notes);
        foreach (var line in draft.PassedOver)
            report.Line(line);
        if (session is null)
            report.Line($"Found a study of {Count(study.Trials.Count, "trial")}.");
        report.Line($"Wrote {path}, with {Count(draft.ImuCount, "IMU")} and {Count(draft.CameraCount, "camera")}.");
        if (draft.BlankKeys.Count > 0)
        {
            report.Line(
                $"Fill in each \"{Blanks.Mark}\": "
                    + $"{string.Join(", ", draft.BlankKeys.CountBy(key => key).Select(Describe))}.");
        }
        var next = session is null ? $"batch \"{folder}\" --out results" : $"check \"{path}\"";
        report.Line($"Look over its guesses, then run: viplive {next}");
    }

    private static void RequireAbsent(string path)
    {
        if (Path.Exists(path))
        {
            throw new InputException(
                new(path), "This file exists already, and is left as it is.", "Rename or delete it to start again.");
        }
    }

    /// <summary>Null if the files are not one recording, and are several trials.</summary>
    private static SessionDraft? TryDraftSession(string folder, StudyDraft study, Func<string, string?> ask)
    {
        try
        {
            return SessionDraft.Make(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), ask);
        }
        catch (InputException error) when (study.Trials.Count > 1)
        {
            FileLog.Shared.PassedOver(error);
            return null;
        }
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string Describe(KeyValuePair<string, int> blank) =>
        blank.Value == 1 ? blank.Key : $"{blank.Key} ({blank.Value} times)";

    private static string? Ask(string question, CancellationToken cancellation)
    {
        Console.Write($"{question} (Enter skips) ");

        // Reading a terminal cannot be cancelled, but it can be left behind.
        var reading = Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
        return reading.GetAwaiter().GetResult()?.Trim() is { Length: > 0 } answer ? answer : null;
    }

    /// <summary>The file appears whole or not at all, and never in place of another.</summary>
    private static void Save(string path, string text)
    {
        var partial = Path.Combine(Path.GetDirectoryName(path)!, $".partial-{Guid.NewGuid():N}");
        try
        {
            File.WriteAllText(partial, text);
            File.Move(partial, path, overwrite: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
                File.Delete(partial);
            throw new InputException(
                new(path),
                "This cannot be written.",
                "Check the disk's space, or copy the files to a folder of your own.",
                error);
        }
    }
}
