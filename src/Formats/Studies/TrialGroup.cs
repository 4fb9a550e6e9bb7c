using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace VipLive.Formats;

/// <summary>Like trials that the report takes together: one athlete's walks in one visit, say.</summary>
internal sealed class TrialGroup(string name, IEnumerable<StudyRow> rows)
{
    private readonly ILookup<string, Figure> figures =
        rows.SelectMany(row => row.Subject.Figures)
            .Where(figure => figure.Value is not null).ToLookup(figure => figure.Column);

    public string Name => name;
    public IReadOnlyList<StudyRow> Rows { get; } = [.. rows];

    /// <summary>
    /// How a figure has changed. The two errors are taken as independent, which overstates what they share.
    /// </summary>
    public static Figure Change(Figure before, Figure after) => after with
    {
        Value = after.Value - before.Value,
        Uncertainty = before.Uncertainty is { } one && after.Uncertainty is { } other ? double.Hypot(one, other) : null,
    };

    /// <summary>The value in each trial that has one.</summary>
    public IEnumerable<double> Values(Figure kind) => figures[kind.Column].Select(figure => figure.Value!.Value);

    /// <summary>
    /// The mean over the trials. They share a calibration and a method, whose errors do not average out. So it is as
    /// uncertain as one trial is, or as their scatter says if that is more.
    /// </summary>
    public Figure Mean(Figure kind)
    {
        var values = Values(kind).ToList();
        var own = figures[kind.Column].Average(figure => figure.Uncertainty * figure.Uncertainty) is { } squared
            ? Math.Sqrt(squared)
            : (double?)null;
        var scatter = values.Count > 2
            ? StudentT.InvCDF(0, 1, values.Count - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Count)
            : 0;
        return kind with
        {
            Value = values.Count > 0 ? values.Average() : null,
            Uncertainty = own < scatter ? scatter : own,
        };
    }
}
