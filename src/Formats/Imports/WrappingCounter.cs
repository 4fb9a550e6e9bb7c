using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Continues a count past the value at which it starts again from zero.</summary>
/// <param name="periods">The values at which it may do so.</param>
internal sealed class WrappingCounter(params double[] periods)
{
    // Only a step from the very end to the very start is a wrap. Any other step back is a restart, which must not pass for a gap.
    private const double ShortestWrapShare = 15.0 / 16;

    private double previous = double.NaN;
    private double passed;

    /// <summary>The count in a column of the current row, or NaN if its cell is empty.</summary>
    public double Read(CsvTable table, int column)
    {
        var value = table.Number(column);
        return !double.IsFinite(value) || double.IsInteger(value) ? Continue(value) : throw new InputException(
            table.Location,
            $"{Spelling.Quote(table.Cell(column))} in the column \"{table.Columns[column]}\" is not a whole number.",
            "Save it without thousands marks.");
    }

    public double Continue(double value)
    {
        if (!double.IsFinite(value))
            return double.NaN;

        foreach (var period in periods)
        {
            if (Math.Abs(value - previous) is var step && step > ShortestWrapShare * period && step <= period)
                passed += value < previous ? period : -period;
        }

        previous = value;
        return value + passed;
    }
}
