using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Works out raw samples' orientations from the samples on both sides of each.</summary>
internal static class OrientationSmoother
{
    // The journal takes 7 kB for each correction, and so holds only this many samples' at a time.
    private const int StretchSamples = 4096;

    /// <summary>Changes the samples in place. Returns the filter as it was after the last of them.</summary>
    public static OrientationFilter Orient(Span<ImuSample> samples, int stretchSamples = StretchSamples)
    {
        // The first pass keeps the filter as it enters each stretch. The second retraces the stretches, last first.
        var whole = new OrientationFilter();
        var entries = new Stack<(OrientationFilter Filter, int Start)>();
        for (var index = 0; index < samples.Length; index++)
        {
            if (index % stretchSamples == 0)
                entries.Push((whole.Copy(), index));
            samples[index] = whole.Orient(samples[index]);
        }

        var journal = new FilterJournal();
        var turner = new Turner(samples);
        foreach (var (filter, start) in entries)
        {
            filter.Journal = journal;
            foreach (ref readonly var sample in samples[start..Math.Min(start + stretchSamples, samples.Length)])
                filter.Orient(sample);
            foreach (var knot in Enumerable.Reverse(journal.Retrace()))
                turner.GoBackTo(knot);
        }

        return whole;
    }

    /// <summary>
    /// Goes back through the samples, and turns each by a blend of what the knots around it call for.
    /// </summary>
    private ref struct Turner(Span<ImuSample> samples)
    {
        private Span<ImuSample> remaining = samples;
        private Knot? next;
        private Rotation newNorth = Rotation.Identity;

        public void GoBackTo(Knot knot)
        {
            var atEnd = next is { Kind: KnotKind.Corrected } later ? later.Hindsight * later.Turn : knot.Hindsight;
            if (next is { Kind: KnotKind.Began })
            {
                newNorth = Rotation.Identity;
            }
            else if (next is { Kind: KnotKind.FoundNorth } found)
            {
                newNorth *= (found.Hindsight * found.Turn * knot.Hindsight.Inverse()).PartAboutZ();
            }

            var lengthSeconds = next?.TimeSeconds - knot.TimeSeconds ?? double.PositiveInfinity;
            var change = (atEnd * knot.Hindsight.Inverse()).Log();
            for (; remaining is [.., var sample] && sample.TimeSeconds >= knot.TimeSeconds; remaining = remaining[..^1])
            {
                var turn = Rotation.Exp(change * ((sample.TimeSeconds - knot.TimeSeconds) / lengthSeconds));
                remaining[^1] = sample with { ZUpFromSensor = newNorth * turn * knot.Hindsight * sample.ZUpFromSensor };
            }

            next = knot;
        }
    }
}
