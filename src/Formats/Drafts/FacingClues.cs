using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What a sensor's motion says of where its wearer faced in the hold, as level directions in its own world.</summary>
internal static class FacingClues
{
    private const double SwingStepSeconds = 0.1;
    private const double LeastHingeRatio = 4;
    private const double LeastSwingDegrees = 12;
    private const double TravelSeconds = 3;

    /// <summary>The line along which a limb swings, if it swings like a hinge. Only tilt is used, so turning about does no harm.</summary>
    /// <returns>
    /// The direction in which the limb's lower end goes furthest, and how lopsided the swing is: 0 if even, 1 if all to that side.
    /// </returns>
    public static (Vector3D Direction, double Lopsidedness)? Swing(ImuSample[] samples, Rotation standing)
    {
        // The vertical as the sensor sees it, in the axes that its world had during the hold.
        var ups = new List<Vector3D>();
        var dueSeconds = double.NegativeInfinity;
        foreach (var sample in samples.Where(sample => sample.TimeSeconds >= dueSeconds))
        {
            ups.Add(standing * (sample.ZUpFromSensor.Inverse() * Vector3D.UnitZ));
            dueSeconds = sample.TimeSeconds + SwingStepSeconds;
        }

        var turns = ups.Zip(ups.Skip(1), (before, after) => before.Cross(after)).ToList();
        var xx = turns.Sum(turn => turn.X * turn.X);
        var xy = turns.Sum(turn => turn.X * turn.Y);
        var yy = turns.Sum(turn => turn.Y * turn.Y);
        var mean = (xx + yy) / 2;
        var spread = double.Hypot((xx - yy) / 2, xy);
        var hinge = Rotation.AboutZ(Math.Atan2(2 * xy, xx - yy) / 2) * Vector3D.UnitX;
        var line = hinge.Cross(Vector3D.UnitZ);
        var angles = ups.Select(up => double.RadiansToDegrees(Math.Atan2(up.Dot(line), up.Z))).Order().ToList();
        var low = angles[angles.Count / 50];
        var high = angles[^(1 + angles.Count / 50)];
        return mean + spread > LeastHingeRatio * (mean - spread) && high - low > LeastSwingDegrees
            ? (line * Math.CopySign(1, high + low), Math.Abs(high + low) / (high - low))
            : null;
    }

    /// <summary>The mean velocity in m/s over the first steps, with the wearer's turning taken out. Longer would drift.</summary>
    public static Vector3D Travel(ImuSample[] samples, Rotation standing, TimeRange held, double movingSeconds)
    {
        static Vector3D? Level(ImuSample sample) =>
            sample.SpecificForce is { } force ? (sample.ZUpFromSensor * force) with { Z = 0 } : null;

        var resting = samples.During(held).ToArray().Select(Level).OfType<Vector3D>().ToList();
        var bias = resting.Aggregate(Vector3D.Zero, (sum, force) => sum + force / resting.Count);
        var steps = samples.During(new(movingSeconds - 1, movingSeconds + TravelSeconds));
        var velocity = Vector3D.Zero;
        var path = Vector3D.Zero;
        for (var index = 1; index < steps.Length; index++)
        {
            var sample = steps[index];
            var seconds = steps[index].TimeSeconds - steps[index - 1].TimeSeconds;
            var turned = sample.ZUpFromSensor * standing.Inverse();
            velocity += (Level(sample) - bias ?? default) * seconds;
            path += Rotation.AboutZ(-2 * Math.Atan2(turned.Z, turned.W)) * velocity * seconds;
        }

        return path / TravelSeconds;
    }
}
