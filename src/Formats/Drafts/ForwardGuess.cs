using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Guesses <c>forward</c> and <c>heading</c> for the sensors of one subject.</summary>
/// <param name="Axes">For each sensor its axis, if one is clear, and what to tell the user.</param>
internal sealed record ForwardGuess(HeadingKind Heading, IReadOnlyList<(string? Axis, string Comment)> Axes)
{
    private const double LeastLopsidedness = 0.15;
    private const double WalkingMetersPerSecond = 0.3;
    private const double Majority = 0.7;

    // Cosines of 40 and 35 degrees. An axis further than that from the facing says less than a shared north does.
    private const double Agreeing = 0.766;
    private const double Square = 0.819;

    public static ForwardGuess Make(IReadOnlyList<FoundSensor> sensors, TimeRange? hold, CalibrationPose? pose)
    {
        var usualHeading = sensors.Any(sensor => sensor.LacksNorth) ? HeadingKind.Free : HeadingKind.Magnetic;
        var nothing = new ForwardGuess(usualHeading, [.. sensors.Select(_ => ((string?)null, ""))]);
        if (hold is not { } held || StandingGuess.FirstMovement(sensors, held) is not { } movingSeconds)
            return nothing;

        var standing = sensors.Select(sensor => Stillness.Measure(sensor.Samples.During(held)).ZUpFromSensor).ToList();
        var travels = sensors.Select((sensor, index) => FacingClues.Travel(sensor.Samples, standing[index], held, movingSeconds)).ToList();
        var walksOff = travels.Count(travel => travel.Length > WalkingMetersPerSecond) >= Majority * sensors.Count;
        var own = sensors.Select((sensor, index) => OwnFacing(sensor, standing[index], pose, walksOff ? travels[index] : null)).ToList();
        var known = own.OfType<Vector3D>().ToList();
        var apart = new ForwardGuess(HeadingKind.Free, [.. own.Select((facing, index) =>
            facing is { } seen
                ? (Nearest(standing[index], seen).Name, "A guess from its motion.")
                : ((string?)null, ""))]);
        if (usualHeading == HeadingKind.Free)
            return apart;
        if (known.Count < 2)
            return nothing;

        var shared = known
            .Select(center => known.Where(facing => facing.Dot(center) > Agreeing).Aggregate((sum, facing) => sum + facing))
            .MaxBy(sum => sum.Length);

        // A mislabelled sensor faces the other way, which still lies along the shared line.
        if (known.Count(facing => Math.Abs(facing.Dot(shared.Normalized())) > Agreeing) < Majority * known.Count)
            return known.Count < 4 ? nothing : apart;

        // One witness is not enough, nor are two sides of equal weight.
        return shared.Length < 1.5 || known.Count(facing => facing.Dot(shared) > 0) * 2 <= known.Count
            ? nothing
            : new(HeadingKind.Magnetic, [.. own.Select((facing, index) => WithSharedNorth(standing[index], facing, shared.Normalized()))]);
    }

    private static Vector3D? OwnFacing(FoundSensor sensor, Rotation standing, CalibrationPose? pose, Vector3D? travel)
    {
        // Hips and elbows bend forward. Knees bend back, toes push off, and a trunk that bows has its lower end behind.
        var side = sensor.Segment switch
        {
            Segment.LeftThigh or Segment.RightThigh => 1,
            >= Segment.LeftForearm and <= Segment.RightHand when pose == CalibrationPose.NPose => 1,
            >= Segment.LeftShank or Segment.Pelvis or Segment.Chest => -1,
            _ => 0,
        };
        var swing = FacingClues.Swing(sensor.Samples, standing);
        if (side != 0 && swing is { Lopsidedness: > LeastLopsidedness } bend)
            return bend.Direction * side;
        if (swing?.Direction is not { } line || travel is not { Length: > WalkingMetersPerSecond } walk)
            return null;
        return line.Dot(walk.Normalized()) is var along && Math.Abs(along) > Agreeing ? line * Math.Sign(along) : null;
    }

    private static (string?, string) WithSharedNorth(Rotation standing, Vector3D? own, Vector3D shared)
    {
        if (own?.Dot(shared) < -Agreeing)
            return (null, "It moves as if it faced away from the others. Check its segment: thigh and shank may be swapped.");

        var isOwn = own?.Dot(shared) > 0.5;
        var (name, squareness) = Nearest(standing, isOwn ? own!.Value : shared);
        return squareness > Square ? (name, isOwn ? "A guess from its motion." : "A guess from the other sensors' motion.") : (null, "");
    }

    private static (string Name, double Squareness) Nearest(Rotation standing, Vector3D facing)
    {
        var (name, direction) = ImuTable.Axes.MaxBy(axis => (standing * axis.Direction).Dot(facing));
        return (name, ((standing * direction) with { Z = 0 }).Normalized().Dot(facing));
    }
}
