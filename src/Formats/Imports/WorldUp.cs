using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Tells a Y-up world from a Z-up one, for the formats that come in both and do not say which.</summary>
internal static class WorldUp
{
    public static bool IsYByGravity(IEnumerable<IReadOnlyList<ImuSample>> sensors)
    {
        var sum = sensors
            .SelectMany(rows => rows)
            .Aggregate(Vector3D.Zero, (total, row) => total + row.ZUpFromSensor * (row.SpecificForce ?? default));
        return sum.Y > 0.9 * sum.Length;
    }

    /// <summary>
    /// People turn about the vertical, so of the world's axes it wanders least as the sensors see it. So does the axis of a squat,
    /// so a second sign is needed: sensors are strapped squarely, and begin with one of their own axes near the vertical.
    /// </summary>
    public static bool IsYByMotion(IEnumerable<IReadOnlyList<ImuSample>> sensors)
    {
        var heard = sensors.Where(rows => rows.Count > 0).ToList();
        double Wandering(Vector3D axis) => heard.Sum(rows => Wander(rows, axis));
        double Squareness(Vector3D axis) => heard
            .Select(rows => rows[0].ZUpFromSensor.Inverse() * axis)
            .Sum(seen => Math.Max(Math.Abs(seen.X), Math.Max(Math.Abs(seen.Y), Math.Abs(seen.Z))));

        return Wandering(Vector3D.UnitY) < 0.5 * Wandering(Vector3D.UnitZ)
            && Squareness(Vector3D.UnitY) > Squareness(Vector3D.UnitZ);
    }

    /// <summary>How far an axis of the world moves about as a sensor sees it: 0 if not at all, and at most 1.</summary>
    public static double Wander(IReadOnlyList<ImuSample> rows, Vector3D axis) =>
        1 - (rows.Aggregate(Vector3D.Zero, (sum, row) => sum + row.ZUpFromSensor.Inverse() * axis) / rows.Count).Length;
}
