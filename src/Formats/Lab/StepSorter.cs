using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace VipLive.Formats;

/// <summary>Only steady steps are averaged. docs/sports-lab.md defines each kind.</summary>
internal enum StepKind
{
    Steady, Short, Backward, Sideways, Starting, Stopping, Turning, Uneven,
}

/// <summary>Tells the steps of a steady walk or run from all others.</summary>
/// <remarks>
/// It goes by strides. On a straight path a left stride is as long as a right one however the subject limps, so no
/// asymmetry is sorted away.
/// </remarks>
internal static class StepSorter
{
    /// <summary>A path that turns by less in a stride is straight.</summary>
    public const double StraightDegrees = 20;

    private const double ForwardDegrees = 45;

    // The stride from standing, and the one back to it, are about half as long as the others.
    private const double HalfStrideShare = 2.0 / 3;

    // Several times the variation of a steady gait's strides.
    private const double UnevenShare = 0.15;

    public static string Name(this StepKind kind) => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString());

    /// <param name="steps">In order of landing, and measured.</param>
    public static List<Footfall> Sort(List<Footfall> steps)
    {
        steps = [.. steps.Select((_, index) => AmongNeighbours(steps, index))];

        // Somebody who never goes straight, as round a small room, has the steps of their usual curve averaged.
        var going = steps.FindAll(step => step.Kind == StepKind.Steady);
        var goesStraight =
            going.Where(step => step.TurnDegrees < StraightDegrees).DistinctBy(step => step.IsLeft).Count() == 2;
        var usualTurn = goesStraight ? 0 : going.Select(step => step.TurnDegrees).Median();
        steps = Mark(steps, StepKind.Turning, step => Math.Abs(step.TurnDegrees!.Value - usualTurn) >= StraightDegrees);

        // In a curve the outer foot's strides are the longer, so each side has its own usual one.
        static (bool, bool) Class(Footfall step) => (step.IsRunning, step.IsLeft);
        var usual = steps.Where(step => step.Kind == StepKind.Steady).GroupBy(Class).ToDictionary(
            gait => gait.Key,
            gait => (
                Meters: Middle(gait.Select(step => step.StrideMeters)),
                Seconds: Middle(gait.Select(step => step.Cycle!.Times.DurationSeconds))));
        return Mark(steps, StepKind.Uneven, step =>
            Math.Abs(step.StrideMeters / usual[Class(step)].Meters - 1) > UnevenShare
            || Math.Abs(step.Cycle!.Times.DurationSeconds / usual[Class(step)].Seconds - 1) > UnevenShare);
    }

    /// <summary>
    /// A median that is one of the values, so that of two paces one is chosen, and not the gap between.
    /// </summary>
    private static double Middle(IEnumerable<double> values) =>
        values.QuantileCustom(0.5, QuantileDefinition.EmpiricalInvCDF);

    private static List<Footfall> Mark(List<Footfall> steps, StepKind kind, Func<Footfall, bool> isOfKind) =>
        steps.ConvertAll(step => step.Kind == StepKind.Steady && isOfKind(step) ? step with { Kind = kind } : step);

    private static Footfall AmongNeighbours(List<Footfall> steps, int index)
    {
        var step = steps[index];
        var before = step.StepSeconds is null ? null : steps[index - 1];
        var after = steps.ElementAtOrDefault(index + 1) is { StepSeconds: not null } next ? next : null;
        bool IsWhole(Footfall? neighbour) =>
            neighbour is { Travels: true } && neighbour.StrideMeters > HalfStrideShare * step.StrideMeters;

        var aside = double.RadiansToDegrees(step.Way.AngleTo(step.Facing.Horizontal));
        double? turn = before is { Travels: true } && after is { Travels: true }
            ? double.RadiansToDegrees(before.Way.AngleTo(after.Way))
            : null;
        return step with
        {
            TurnDegrees = turn,
            Kind = !step.Travels ? StepKind.Short
                : aside > ForwardDegrees && turn >= StraightDegrees ? StepKind.Turning
                : aside > 180 - ForwardDegrees ? StepKind.Backward
                : aside > ForwardDegrees ? StepKind.Sideways
                : step.Cycle is null || !steps[index - 2].Travels || !IsWhole(before) ? StepKind.Starting
                : !IsWhole(after) ? StepKind.Stopping
                : StepKind.Steady,
        };
    }
}
