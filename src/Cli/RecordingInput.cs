using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>A recording as a command's INPUT, where the whole take is needed at once.</summary>
internal static class RecordingInput
{
    /// <summary>The session alone. Replaying reads the data from the disk as it goes.</summary>
    public static TakeInput Outline(Recording recording) =>
        new(new TakeBuilder(recording.Session).Finish(), recording.Warnings);

    /// <summary>The parts to refine. What would refuse a take of files is only a warning here, if it was tracked live.</summary>
    /// <param name="whole">Its take, if that has been read and improved already.</param>
    public static (IReadOnlyList<Take> Parts, IReadOnlyList<string> Warnings) Load(Recording recording, Take? whole = null)
    {
        var parts = RecordingParts.Split(recording, whole ?? recording.ToTake());
        var wasTracked = recording.Calibrations.Count > 0
            || recording.Session.Calibration.Saved?.Subjects.Any(saved => saved?.Place is not null) == true;
        List<string> warnings = [];
        foreach (var part in parts)
        {
            try
            {
                warnings.AddRange(TakeChecks.Run(part));
            }
            catch (InputException fault) when (wasTracked)
            {
                CommandLog.Shared.CheckWaived(fault);
                warnings.Add(fault.Cause);
            }
        }

        warnings.AddRange(parts[^1].AbsentSubjects.Select(subject =>
            $"{Spelling.Quote(recording.Session.Subjects[subject].Id)} was never calibrated, and gets no poses."));
        if (parts.Count > 1)
        {
            var cuts = string.Join(", ", parts.Skip(1).Select(part => $"{part.Span().StartSeconds:0.0}"));
            warnings.Add($"Somebody calibrated again at {cuts} s. Each part is refined by itself, so place and facing may jump there.");
        }

        return (parts, [.. warnings.Distinct()]);
    }

    public static void Check(Report report, Recording recording)
    {
        var (parts, warnings) = Load(recording);
        var begun = recording.Header.StartTime.UtcDateTime;
        var all = (string[])[.. recording.Warnings, .. warnings];
        report.Line($"A recording of {recording.Span.DurationSeconds:0.0} s, begun {begun:yyyy-MM-dd HH:mm:ss} UTC.");
        foreach (var part in parts)
            TakeSummary.Write(report, part);
        report.Lines("warning", all);
        report.Line(all.Length == 0 ? "No problems found." : "The recording can be used, with the warnings above.");
    }
}
