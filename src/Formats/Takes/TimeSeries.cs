using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Gathers one file's rows in order of time. Every importer feeds one, so all share the rules on clocks and bad rows.</summary>
/// <param name="rows">An empty list to gather in. <see cref="Finish"/> empties it again, so that one serves file after file.</param>
internal sealed class TimeSeries<T>(string path, Func<T, double> timeOf, List<T> rows)
{
    private const int RowsToJudgeUnit = 50;
    private const double LongestStepBackSeconds = 1;

    private InputException? pastLimit;
    private SourceLocation second;

    public SkippedRows? Skipped { get; private set; }

    /// <summary>The rows so far.</summary>
    public IReadOnlyList<T> Rows => rows;

    /// <summary>Changes every row so far in anything but its time.</summary>
    public void Revise(Func<T, T> change)
    {
        for (var row = 0; row < rows.Count; row++)
            rows[row] = change(rows[row]);
    }

    /// <param name="cause">What is wrong with the row, as a phrase: "a value is not finite".</param>
    public void Skip(SourceLocation location, string cause) =>
        Skipped = Skipped is null ? new(location, cause, 1) : Skipped with { Count = Skipped.Count + 1 };

    public void Add(SourceLocation location, T row)
    {
        var time = timeOf(row);
        var step = rows.Count == 0 ? double.Epsilon : time - timeOf(rows[^1]);
        if (step < -LongestStepBackSeconds)
        {
            throw new InputException(
                location,
                Invariant($"Time goes back from {timeOf(rows[^1])} to {time}."),
                "Sort the rows by time. If the clock restarted, split the file there.");
        }

        if (step <= 0)
        {
            Skip(location, step == 0 ? "its time repeats the row before" : "its time is before the row before");
            return;
        }

        rows.Add(row);
        if (rows.Count == 2)
            second = location;

        // Time in the wrong unit breaks the limits too, so a breach waits for the few rows that tell the unit.
        pastLimit ??= FindBreach(location, step, time - timeOf(rows[0]));
        if (rows.Count == RowsToJudgeUnit)
            CheckUnit();
        if (rows.Count >= RowsToJudgeUnit && pastLimit is not null)
            throw pastLimit;
    }

    public T[] Finish()
    {
        var total = rows.Count + (Skipped?.Count ?? 0);
        if (Skipped is { } skipped && (rows.Count < 2 || skipped.Count > Math.Max(Limits.SkippedRows, Limits.SkippedShare * total)))
        {
            throw new InputException(
                skipped.First,
                Invariant($"{skipped.Count} of {total} rows are unusable. In this one, the first, {skipped.FirstCause}."),
                "Export the file again with every value and with precise times, or remove those rows.");
        }

        if (rows.Count < 2)
            throw new InputException(new(path), "The file has fewer than two rows of data.", "Check that the recording was saved.");

        CheckUnit();
        var rateHz = (rows.Count - 1) / (timeOf(rows[^1]) - timeOf(rows[0]));
        if (rateHz > 1.05 * Limits.HighestSourceRateHz)
        {
            throw new InputException(
                second,
                Invariant($"The rows come at {rateHz:0} Hz, and the limit is {Limits.HighestSourceRateHz}."),
                "Give time in seconds.");
        }

        var finished = pastLimit is null ? rows.ToArray() : throw pastLimit;
        rows.Clear();
        return finished;
    }

    private InputException? FindBreach(SourceLocation location, double stepSeconds, double lengthSeconds)
    {
        var cause =
            stepSeconds > Limits.GapSeconds ? Invariant($"Time jumps by {stepSeconds:G6} s, and the limit is {Limits.GapSeconds} s.")
            : lengthSeconds > Limits.TakeSeconds ? Invariant($"The take runs past the limit of {Limits.TakeSeconds / 3600} hours.")
            : rows.Count > Limits.RowsPerFile ? Invariant($"The file runs past the limit of {Limits.RowsPerFile} rows.")
            : null;
        return cause is null ? null : new(location, cause, "Correct the time, or split the take here.");
    }

    private void CheckUnit()
    {
        var steps = rows.Take(RowsToJudgeUnit).Zip(rows.Skip(1), (row, next) => timeOf(next) - timeOf(row)).Order().ToList();
        var step = steps[(steps.Count - 1) / 2];
        if (step <= 1.05 / Limits.LowestSourceRateHz)
            return;

        var (unit, remedy) = step switch
        {
            1 => ("a row counter, or milliseconds", "Give time in seconds."),
            < 1.01 => (Invariant($"a rate below the limit of {Limits.LowestSourceRateHz} Hz"), "Record at a higher rate."),
            < 500 => ("milliseconds", "Give time in seconds: divide it by 1000."),
            < 500_000 => ("microseconds", "Give time in seconds: divide it by 1000000."),
            _ => ("nanoseconds", "Give time in seconds: divide it by 1000000000."),
        };
        throw new InputException(second, Invariant($"Time advances by {step:G4} a row, which looks like {unit}."), remedy);
    }
}
