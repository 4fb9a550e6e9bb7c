using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The figures of one subject's trial. Every summary has the same ones, in the same order.</summary>
internal sealed record SubjectSummary(IReadOnlyList<Figure> Figures)
{
    /// <summary>Every figure, with no values: the headings of a table of summaries.</summary>
    public static SubjectSummary Empty { get; } = Of(new GaitEvents([], []));

    public Figure this[string column] => Figures.First(figure => figure.Column == column);

    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public static SubjectSummary Of(Take take, Refinement refinement, int subject) =>
        Of(SubjectMotion.Of(take, refinement, subject).Events);

    private static SubjectSummary Of(GaitEvents events)
    {
        Figure[] Steps(Measure measure, Func<Footfall, double?> value) =>
            measure.Sides(isLeft => events.Steps.Where(step => step.IsLeft == isLeft && step.Travels).Select(value));

        return new(
        [
            new Measure("cadence", "Cadence", "steps/min").Mean(events.Steps.Select(step => 60 / step.StepSeconds)),
            .. Steps(new("step_length", "Step length", "m"), step => step.StepMeters),
            .. Steps(new("step_time", "Step time", "s"), step => step.StepSeconds),
            .. Steps(new("contact_time", "Contact time", "s"), step => step.ContactSeconds),
        ]);
    }
}
