using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// Tells the user how the best explanation differs from their session, and what would make that permanent.
/// </summary>
internal static class SetupNotes
{
    /// <param name="imus">The sensors of one subject, which both explanations are of.</param>
    /// <param name="isMended">False if the mistakes are left as they are.</param>
    public static IEnumerable<Finding> Of(IReadOnlyList<ImuSettings> imus, Setup declared, Setup found, bool isMended)
    {
        foreach (var change in SetupChanges.Between(declared, found))
        {
            var changed = Array.ConvertAll(change.Imus, imu => (Given: imus[imu], Found: found.Sensors[imu]));
            if (change.Kind == SetupChangeKind.Forward && changed.All(each => each.Given.Forward is null))
            {
                yield return new(
                    Verdict.Good,
                    $"Which way the sensors face was found from the motion. "
                        + $"To spare that search, {Lines(changed, Facing)}");
                continue;
            }

            var (cause, remedy) = Describe(change.Kind, changed, found);
            yield return Mistake(cause, remedy, isMended);
        }

        // A mirror image of the motion fits exactly as well as sensors that have all changed sides.
        var sided = declared.Sensors
            .Zip(found.Sensors)
            .Where(each => each.First.Segment != each.First.Segment.Mirror())
            .ToList();
        if (sided.Count > 0 && sided.TrueForAll(each => each.Second.Segment == each.First.Segment.Mirror()))
        {
            yield return new(
                sided.DistinctBy(each => each.First.Segment.IsOnArm()).Count() > 1 ? Verdict.Doubtful : Verdict.Good,
                "Every left sensor changed places with its right one. Left-handed quaternions, such as Unity's, "
                    + "look the "
                    + "same. If the body moves as a mirror image of the subject, export them right-handed instead.");
        }
    }

    public static Finding Mistake(string cause, string remedy, bool isMended) => isMended
        ? new(Verdict.Good, $"{cause} That was corrected. To make it permanent, {remedy}")
        : new(Verdict.Bad, $"{cause} Repairs are switched off. To mend it, {remedy}");

    private static (string Cause, string Remedy) Describe(
        SetupChangeKind kind, (ImuSettings Given, SensorSetup Found)[] changed, Setup found)
    {
        var names = string.Join(", ", changed.Select(each => each.Given.Id));
        return kind switch
        {
            SetupChangeKind.Segments => ($"The sensors {names} are swapped: they are on each other's segments.", Lines(
                changed, own => $"segment = \"{own.Segment.Name()}\"")),
            SetupChangeKind.North =>
                ($"The sensors {names} do not share a north, as if they had no magnetometers.", Lines(
                    changed, _ => "heading = \"free\"")),
            SetupChangeKind.Forward =>
                ($"The forward of {names} is not where the subject faced.", Lines(changed, Facing)),
            SetupChangeKind.Clock => (Invariant(
                $"The clock of {names} is off by {Math.Abs(changed[0].Found.OffsetSeconds):0.00} s."), Invariant(
                    $"add {changed[0].Found.OffsetSeconds:0.000} s to its times.")),
            SetupChangeKind.AccelerationAxes =>
                (
                    $"The acceleration of {names} is in axes that are turned from those of the orientation.",
                    changed.All(each => TurnDegrees(each.Found) is not null)
                        ? Lines(changed, own => Invariant($"{ImuTable.TurnKey} = {TurnDegrees(own)}"))
                        : "give both in the same axes, or leave the acceleration out."),
            _ =>
                (
                    "The calibration pose was not the one that the session names.",
                    $"set pose = \"{found.Pose.Name()}\" in [calibration]."),
        };
    }

    /// <summary>Null unless the turn is about Z.</summary>
    private static int? TurnDegrees(SensorSetup found) => Enumerable.Range(0, 4)
        .Where(turns => SensorSetup.QuarterTurns(Vector3D.UnitZ, turns) == found.ForceTurn)
        .Select(int? (turns) => 90 * turns)
        .FirstOrDefault();

    private static string Facing(SensorSetup found) =>
        $"forward = \"{ImuTable.Axes.MaxBy(axis => axis.Direction.Dot(found.Forward ?? default)).Name}\"";

    private static string Lines((ImuSettings Given, SensorSetup Found)[] changed, Func<SensorSetup, string> line) =>
        "set " + string.Join(
            "; ",
            changed.GroupBy(each => line(each.Found), each => each.Given)
                .Select(same => $"{same.Key} for {string.Join(", ", same.Select(Where))}")) + ".";

    private static string Where(ImuSettings imu) =>
        imu.Location.Line > 0 ? Invariant($"{imu.Id} (line {imu.Location.Line})") : imu.Id;
}
