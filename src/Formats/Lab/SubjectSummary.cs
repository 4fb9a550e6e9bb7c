using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The figures of one subject's trial. Every summary has the same ones, in the same order.</summary>
internal sealed record SubjectSummary(IReadOnlyList<Figure> Figures)
{
    /// <summary>Every figure, with no values: the headings of a table of summaries.</summary>
    public static SubjectSummary Empty { get; } =
        new([.. Of(new([], Proportions.FromHeight(1), 0)).Figures.Select(figure => figure with { Value = null })]);

    public Figure this[string column] => Figures.First(figure => figure.Column == column);

    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public static SubjectSummary Of(Take take, Refinement refinement, int subject) =>
        Of(SubjectMotion.Of(take, refinement, subject));

    /// <summary>Of a trial with both walking and running, it has the one with more steady steps.</summary>
    public static SubjectSummary Of(SubjectMotion motion)
    {
        var figures = new TrialFigures(motion.Coverage);
        var ranges = new MotionRanges(motion);
        var gait = motion.Events.Gaits.FirstOrDefault([]);
        var isStraight = !TrialFigures.IsCurved(gait);
        return new(
        [
            .. figures.OfGait(gait),
            .. figures.OfJumps(motion.Events.Jumps),
            .. ReportedAngle.All.SelectMany(
                angle => figures.OfRange(angle, "stride", [.. ranges.InStrides(angle, gait)], isStraight)),
            .. ReportedAngle.All.Where(angle => angle.IsMain).SelectMany(
                angle => figures.OfRange(angle, "repetition", [.. ranges.InRepetitions(angle)])),
        ]);
    }
}
