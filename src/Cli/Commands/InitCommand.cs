using System.CommandLine;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class InitCommand
{
    private const string FileName = "session.toml";

    public static Command Create()
    {
        var folder =
            new Argument<string>("FOLDER") { Description = "The files of one recording: sensors, keypoints, videos." };
        var command = new Command(
            "init", $"Write FOLDER/{FileName} for the files in a folder, with comments and guesses.") { folder };
        command.SetAction((parsed, cancellation) =>
        {
            Run(parsed.GetRequiredValue(folder), parsed.InvocationConfiguration.Output, cancellation);
            return Task.CompletedTask;
        });
        return command;
    }

    private static void Run(string folder, TextWriter output, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                new(folder), "This is not a folder.", "Give the folder that holds the recording's files.");
        }
        var path = Path.Combine(folder, FileName);
        if (Path.Exists(path))
        {
            throw new InputException(
                new(path), "This file exists already, and is left as it is.", "Rename or delete it to start again.");
        }

        var hasTerminal = output == Console.Out && !Console.IsInputRedirected && !Console.IsOutputRedirected;
        var draft = SessionDraft.Make(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), question =>
            hasTerminal ? Ask(question, cancellation) : null);
        cancellation.ThrowIfCancellationRequested();
        Save(path, draft.Text);

        var report = new Report(output);
        report.Lines("warning", draft.Notes);
        foreach (var line in draft.PassedOver)
            report.Line(line);
        report.Line($"Wrote {path}, with {Count(draft.ImuCount, "IMU")} and {Count(draft.CameraCount, "camera")}.");
        if (draft.BlankKeys.Count > 0)
        {
            report.Line(
                $"Fill in each \"{Blanks.Mark}\": "
                    + $"{string.Join(", ", draft.BlankKeys.CountBy(key => key).Select(Describe))}.");
        }
        report.Line($"Look over its guesses, then run: viplive check \"{path}\"");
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
