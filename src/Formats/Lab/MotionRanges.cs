using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>An angle's lowest and highest value in one stride or repetition, in degrees.</summary>
internal readonly record struct Excursion(FigureSide Side, TimeRange Times, double Low, double High)
{
    public double Range => High - Low;
}

/// <summary>Each angle's range of motion in every steady stride, and in every repetition of an exercise.</summary>
internal sealed class MotionRanges(SubjectMotion motion)
{
    // A repetition goes out and back by this much, and by this share of the angle's whole range.
    private const double SmallestDegrees = 20;
    private const double SmallestShare = 0.5;

    // What happens this close to a stride belongs to the walk.
    private const double StrideMarginSeconds = 0.75;

    private readonly List<int> framesInPlace = FramesInPlace(motion);

    /// <summary>The pelvis and the trunk get one side's strides, since the other's cover the same time.</summary>
    public IEnumerable<Excursion> InStrides(ReportedAngle angle, IReadOnlyList<Footfall> gait) =>
        from side in angle.Sides
        where motion.Coverage.Observes(angle)
        from step in gait
        where step.IsLeft == (side.Side == FigureSide.Both ? gait[0].IsLeft : side.Side == FigureSide.Left)
        let curve = motion.Cycle(angle, step)
        select new Excursion(side.Side, step.Cycle!.Times, curve.Min(), curve.Max());

    public IEnumerable<Excursion> InRepetitions(ReportedAngle angle) =>
        from side in angle.Sides
        where motion.Coverage.Observes(angle) && angle != ReportedAngle.PelvisRotation
        let degrees = motion.Degrees(side.Index)
        let turns = Turns(degrees)
        from first in Enumerable.Range(0, Math.Max(0, turns.Count - 1) / 2).Select(repetition => 2 * repetition)
        let rest = (degrees[turns[first]] + degrees[turns[first + 2]]) / 2
        let furthest = degrees[turns[first + 1]]
        select new Excursion(
            side.Side,
            new(motion.Times[turns[first]], motion.Times[turns[first + 2]]),
            Math.Min(rest, furthest),
            Math.Max(rest, furthest));

    /// <summary><c>ranges/&lt;subject&gt;.csv</c>: a row for each angle in each stride and repetition.</summary>
    public void WriteCsv(TextWriter file)
    {
        void Write(string movement, ReportedAngle angle, IEnumerable<Excursion> excursions)
        {
            foreach (var each in excursions)
            {
                var side = each.Side switch { FigureSide.Left => "left", FigureSide.Right => "right", _ => "" };
                file.Write($"{movement},{angle.Name},{side}");
                file.WriteCells(',', "F3", each.Times.StartSeconds, each.Times.EndSeconds);
                file.WriteCells(',', "F1", each.Low, each.High, each.Range);
                file.WriteLine();
            }
        }

        file.WriteLine("movement,angle,side,start_time,end_time,lowest_deg,highest_deg,range_deg");
        var gaits = motion.Events.Gaits.ToList();
        foreach (var angle in ReportedAngle.All)
        {
            foreach (var gait in gaits)
                Write(gait[0].IsRunning ? "running_stride" : "walking_stride", angle, InStrides(angle, gait));
            Write("repetition", angle, InRepetitions(angle));
        }
    }

    private static List<int> FramesInPlace(SubjectMotion motion)
    {
        List<TimeRange> swings =
            [.. motion.Events.Steps.Where(step => step.StepMeters is not null).Select(step => step.Swing)];
        List<int> frames = [];
        var next = 0;
        foreach (var (frame, time) in motion.Times.Index())
        {
            while (next < swings.Count && swings[next].EndSeconds + StrideMarginSeconds < time)
                next++;
            if (next == swings.Count || time < swings[next].StartSeconds - StrideMarginSeconds)
                frames.Add(frame);
        }

        return frames;
    }

    /// <summary>
    /// The frames at which the angle turns back by enough, from where it first rests to where it last does.
    /// </summary>
    private List<int> Turns(List<float> degrees)
    {
        if (framesInPlace.Count == 0)
            return [];
        var whole = framesInPlace.Max(frame => degrees[frame]) - framesInPlace.Min(frame => degrees[frame]);
        var least = Math.Max(SmallestDegrees, SmallestShare * whole);
        List<int> turns = [];
        var lowest = framesInPlace[0];
        var highest = lowest;
        bool? isRising = null;
        foreach (var frame in framesInPlace)
        {
            lowest = degrees[frame] < degrees[lowest] ? frame : lowest;
            highest = degrees[frame] > degrees[highest] ? frame : highest;
            var turnsUp = isRising != true && degrees[frame] - degrees[lowest] >= least;
            if (turnsUp || (isRising != false && degrees[highest] - degrees[frame] >= least))
            {
                turns.Add(turnsUp ? lowest : highest);
                isRising = turnsUp;
                lowest = frame;
                highest = frame;
            }
        }

        turns.Add(isRising == true ? highest : lowest);
        return turns;
    }
}
