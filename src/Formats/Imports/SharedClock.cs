using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Puts files that were stamped by device clocks on one clock, which is zero at the first sample of their set.</summary>
internal static class SharedClock
{
    // The sensors of one recording start and stop within this of one another.
    private const double TogetherSeconds = 2;

    /// <summary>Changes the samples' times in place.</summary>
    public static void Align(IEnumerable<(string Name, FileClock Clock, ImuSample[] Samples)> files, List<string> notes)
    {
        var sets = files.GroupBy(file => file.Clock.Kind).ToList();
        foreach (var set in sets)
            AlignSet([.. set], notes);
        if (sets.Count > 1)
            notes.Add($"Different clocks are taken to start together: {string.Join(", ", sets.Select(set => set.Key))}.");
    }

    private static void AlignSet(List<(string Name, FileClock Clock, ImuSample[] Samples)> set, List<string> notes)
    {
        // A counter may wrap between one file's first row and another's.
        var readings = set.ConvertAll(file => file.Clock.OriginSeconds + file.Samples[0].TimeSeconds);
        var starts = set.Zip(readings, (file, reading) => file.Clock.Unwrap(reading - readings[0])).ToList();
        var middle = starts.IndexOf(starts.Order().ElementAt((set.Count - 1) / 2));
        var apart = new List<string>();
        foreach (var (index, (name, clock, samples)) in set.Index())
        {
            // A sensor that joined late ends with the others. One that is as long as they are, but elsewhere, has a clock of its own.
            var late = starts[index] - starts[middle];
            var longer = Duration(samples) - Duration(set[middle].Samples);
            var isShifted = Math.Abs(longer) < TogetherSeconds && Math.Min(Math.Abs(late), Math.Abs(late + longer)) > TogetherSeconds;
            if (index != middle && (clock.IsFreeRunning || (isShifted && !clock.IsCommon)))
            {
                starts[index] = starts[middle];
                apart.Add(name);
            }
        }

        foreach (var (file, start) in set.Zip(starts))
        {
            var shift = start - starts.Min() - file.Samples[0].TimeSeconds;

            // Rounding removes what the subtraction of large stamps leaves, and adding zero removes the sign of a zero.
            foreach (ref var sample in file.Samples.AsSpan())
                sample = sample with { TimeSeconds = Math.Round(sample.TimeSeconds + shift, 7) + 0.0 };
        }

        if (apart.Count > 0)
        {
            notes.Add($"Not on the clock of {set[middle].Name}, and so taken to start with it: {string.Join(", ", apart)}. "
                + "Check that they are one recording, and synchronise the sensors next time.");
        }
    }

    private static double Duration(ImuSample[] samples) => samples[^1].TimeSeconds - samples[0].TimeSeconds;
}
