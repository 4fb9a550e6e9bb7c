using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads a column that counts, and continues it past the value at which it starts again from zero.</summary>
/// <param name="periods">The values at which it may do so.</param>
internal sealed class WrappingCounter(CsvTable table, string name, params double[] periods)
{
    // Only a step from the very end to the very start is a wrap. Any other step back is a restart, which must not pass for a gap.
    private const double ShortestWrapShare = 15.0 / 16;

    private readonly int column = table.Column(name);
    private double previous = double.NaN;
    private double passed;

    /// <summary>The count at the current row, or NaN if its cell is empty.</summary>
    public double Read()
    {
        var value = table.Number(column);
        if (!double.IsFinite(value))
            return double.NaN;
        if (!double.IsInteger(value))
        {
            throw new InputException(
                table.Location,
                $"{Spelling.Quote(table.Cell(column))} in the column \"{name}\" is not a whole number.",
                "Save it without thousands marks.");
        }

        foreach (var period in periods)
        {
            if (Math.Abs(value - previous) is var step && step > ShortestWrapShare * period && step <= period)
                passed += value < previous ? period : -period;
        }

        previous = value;
        return value + passed;
    }
}
