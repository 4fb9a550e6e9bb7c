using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// The figures of a walk or a run, of ranges of motion and of jumps, each with the method's own error.
/// </summary>
/// <remarks>The errors are those that docs/sports-lab.md lists, with how they were found.</remarks>
internal sealed class TrialFigures(Coverage coverage)
{
    // Contacts are timed from motion, which marks them a little differently for every way of landing.
    private const double ContactSeconds = 0.03;
    private const double RunningContactSeconds = 0.04;

    // Errors are about this much larger where a segment of the legs has no sensor.
    private const double UnmeasuredScale = 2;

    private readonly double scale = coverage.MeasuresLegs ? 1 : UnmeasuredScale;

    /// <param name="gait">Steady steps, all walked or all run.</param>
    public List<Figure> OfGait(IReadOnlyList<Footfall> gait)
    {
        Figure Both(Measure measure, Func<Footfall, double?> value) => measure.Mean(gait.Select(value));
        Figure[] Sides(Measure measure, Func<Footfall, double?> value) =>
            measure.Sides(isLeft => gait.Where(step => step.IsLeft == isLeft).Select(value), !IsCurved(gait));

        static double Seconds(Footfall step) => step.Cycle!.Times.DurationSeconds;
        var percent = 100 / (gait.Average(step => (double?)Seconds(step)) ?? 1);

        // No foot holds a runner's place in flight.
        var isRunning = gait is [{ IsRunning: true }, ..];
        var lengthScale = scale * (isRunning ? 2.5 : 1);
        Measure Length(string name, string label, string unit) =>
            new(name, label, unit) { SharedError = mean => 0.05 * lengthScale * mean };
        Measure Time(string name, string label, string unit = "s", double units = 1) => new(name, label, unit)
        {
            SharedError = _ => (isRunning ? RunningContactSeconds : ContactSeconds) * scale * units,
            SideError = _ => (coverage.MeasuresLegs ? 0.01 : 0.04) * units,
        };

        var stepLength = Length("step_length", "Step length", "m") with { SideError = _ => 0.03 * lengthScale };
        return
        [
            new("steady_steps", FigureSide.Both, "Steady steps", "") { Value = gait.Count, Count = gait.Count },
            Both(Length("speed", "Speed", "m/s"), step => step.StrideMeters / Seconds(step)),
            Both(new("cadence", "Cadence", "steps/min"), step => 120 / Seconds(step)),
            Both(Length("stride_length", "Stride length", "m"), step => step.StrideMeters),
            .. Sides(stepLength, step => step.StepMeters),
            Both(new("step_width", "Step width", "m") { SharedError = _ => 0.06 * scale }, step => step.WidthMeters),
            Both(new("stride_time", "Stride time", "s"), step => Seconds(step)),
            .. Sides(Time("step_time", "Step time") with { SharedError = _ => 0 }, step => step.StepSeconds),
            .. Sides(Time("contact_time", "Contact time"), step => step.Cycle!.StanceSeconds),
            .. Sides(Time("swing_time", "Swing time"), step => step.Swing.DurationSeconds),
            .. Sides(Time("flight_time", "Flight time before landing"), step => step.FlightSeconds),
            .. Sides(Time("stance", "Stance", "%", percent), step => step.Cycle!.StancePercent),
            Both(Time("double_support", "Double support", "%", 2 * percent), step => step.Cycle!.DoubleSupportPercent),
            Both(new("turn", "Turn in a stride", "°") { SharedError = _ => 3 * scale }, step => step.TurnDegrees),
        ];
    }

    /// <summary>In a curve the outer leg does more, so the sides are not compared.</summary>
    public static bool IsCurved(IReadOnlyList<Footfall> gait) =>
        gait.Average(step => step.TurnDegrees) >= StepSorter.StraightDegrees;

    /// <param name="movement">What the excursions are of: <c>stride</c> or <c>repetition</c>.</param>
    public Figure[] OfRange(
        ReportedAngle angle, string movement, IReadOnlyList<Excursion> excursions, bool areSidesAlike = true)
    {
        var errorScale = coverage.Measures(angle) ? 1 : UnmeasuredScale;
        var measure = new Measure($"{angle.Name}_{movement}_range", $"{angle.Title}, range in a {movement}", "°")
        {
            SharedError = mean => errorScale * double.Hypot(3, 0.1 * mean),
            SideError = mean => errorScale * double.Hypot(3, 0.05 * mean),
        };
        IEnumerable<double?> Ranges(FigureSide side) =>
            excursions.Where(each => each.Side == side).Select(each => (double?)each.Range);
        return angle.RightIndex is null
            ? [measure.Mean(Ranges(FigureSide.Both))]
            : measure.Sides(isLeft => Ranges(isLeft ? FigureSide.Left : FigureSide.Right), areSidesAlike);
    }

    /// <summary>A height goes with the square of its flight time, so it has twice that time's relative error.</summary>
    public Figure[] OfJumps(IReadOnlyList<Leap> jumps)
    {
        var height = new Measure("jump_height", "Jump height", "m") { SharedError = JumpErrorMeters };
        var highest = jumps.Max(jump => (double?)jump.HeightMeters);
        return
        [
            new("jumps", FigureSide.Both, "Jumps", "") { Value = jumps.Count, Count = jumps.Count },
            height.Mean(jumps.Select(jump => (double?)jump.HeightMeters)),
            new("highest_jump", FigureSide.Both, "Highest jump", "m")
            {
                Value = highest,
                Uncertainty = highest is { } meters ? JumpErrorMeters(meters) : null,
                Count = Math.Min(1, jumps.Count),
            },
        ];
    }

    public double JumpErrorMeters(double heightMeters) =>
        ContactSeconds * scale * Math.Sqrt(ImuSample.GravityMetersPerSecondSquared * heightMeters / 2);
}
