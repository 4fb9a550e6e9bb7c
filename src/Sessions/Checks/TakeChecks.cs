using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Judges whether a take's data make sense, whatever they were read from.</summary>
internal static class TakeChecks
{
    private const double LeastCoverage = 0.8;
    private const string OneOrigin = "Stamp all files in seconds from one origin";

    /// <summary>Throws for what would ruin the result, and returns warnings about what only weakens it.</summary>
    public static IReadOnlyList<string> Run(Take take)
    {
        var warnings = take.Skipped.Select(rows => rows.Message).Concat(take.Notes).ToList();
        CheckClocks(take, warnings);
        ImuChecks.Run(take, warnings);
        KeypointChecks.Run(take, warnings);
        TrackerChecks.Run(take, warnings);
        return warnings;
    }

    /// <summary>A source as messages name it: its id, and the name of its file if it has one.</summary>
    public static string Describe(string id, string? path) =>
        path is null ? Spelling.Quote(id) : $"{Spelling.Quote(id)} ({Path.GetFileName(path)})";

    private static void CheckClocks(Take take, List<string> warnings)
    {
        var imus = take.Session.Imus.Zip(take.ImuSamples, (imu, rows) =>
            Source.Of(Describe(imu.Id, imu.File), imu.Location, rows, row => row.TimeSeconds));
        var cameras = take.Session.Cameras.Zip(take.KeypointFrames, (camera, rows) =>
            Source.Of(Describe(camera.Id, camera.KeypointsFile), camera.Location, rows, row => row.TimeSeconds));
        var trackers = take.Session.Trackers.Zip(take.TrackerSamples, (tracker, rows) =>
            Source.Of(Describe(tracker.Id, tracker.File), tracker.Location, rows, row => row.TimeSeconds));
        var sources = imus.Concat(cameras).Concat(trackers).OfType<Source>().ToList();
        if (sources.Count == 0)
            return;

        // The source in the middle stands for the majority, so that the message blames the odd one out.
        var voters = imus.Any(source => source is not null) ? imus.OfType<Source>().ToList() : sources;
        var reference = voters.OrderBy(source => source.Span.StartSeconds).ElementAt((voters.Count - 1) / 2);
        var movable = voters == sources ? [] : cameras.OfType<Source>().ToList();
        foreach (var stray in sources.Where(source => source != reference && Overlap(source.Span, reference.Span) <= 0))
        {
            // Refinement finds a camera's offset from the IMUs, up to a limit.
            var cause = $"{stray} and {reference}, so they do not overlap in time.";
            if (!movable.Contains(stray))
                throw new InputException(stray.Location, cause, OneOrigin + ".");
            if (Overlap(stray.Span, reference.Span) <= -Limits.ClockOffsetSeconds)
            {
                var remedy = Invariant($"{OneOrigin}, or give the camera its delay_s to within {Limits.ClockOffsetSeconds} s: ")
                    + Invariant($"{stray.Span.StartSeconds - reference.Span.StartSeconds:0} more, if both began together.");
                throw new InputException(stray.Location, cause, remedy);
            }

            warnings.Add($"{cause} refine looks for the offset between their clocks, and says what track and serve need.");
        }

        var span = take.Span();
        if (span.DurationSeconds > Limits.TakeSeconds)
        {
            throw new InputException(
                take.Session.Location, Invariant($"The take runs past the limit of {Limits.TakeSeconds / 3600} hours."), "Split it.");
        }

        warnings.AddRange(sources
            .Where(source => Overlap(source.Span, span) is > 0 and var overlap && overlap < LeastCoverage * span.DurationSeconds)
            .Select(source => Invariant($"{source}, and the take from {span.StartSeconds:0.##} to {span.EndSeconds:0.##} s.")));
    }

    private static double Overlap(TimeRange a, TimeRange b) =>
        Math.Min(a.EndSeconds, b.EndSeconds) - Math.Max(a.StartSeconds, b.StartSeconds);

    private sealed record Source(string Name, SourceLocation Location, TimeRange Span)
    {
        public static Source? Of<T>(string name, SourceLocation location, T[] rows, Func<T, double> timeOf) =>
            rows.Length == 0 ? null : new(name, location, new(timeOf(rows[0]), timeOf(rows[^1])));

        public override string ToString() => Invariant($"{Name} runs from {Span.StartSeconds:0.##} to {Span.EndSeconds:0.##} s");
    }
}
