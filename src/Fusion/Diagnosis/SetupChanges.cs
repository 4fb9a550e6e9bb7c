using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Diagnosis;

internal enum SetupChangeKind
{
    Segments,
    North,
    Forward,
    Clock,
    AccelerationAxes,
    Pose,
}

/// <summary>One way in which an explanation differs from another.</summary>
/// <param name="Undo">Takes this change, and no other, back out of an explanation.</param>
internal sealed record SetupChange(SetupChangeKind Kind, int[] Imus, Func<Setup, Setup> Undo);

internal static class SetupChanges
{
    // A forward direction that has been turned away and back again is no longer exactly an axis.
    private const double SameRadians = 45 * Angles.Degree;

    public static List<SetupChange> Between(Setup before, Setup after)
    {
        List<SetupChange> changes = [];
        int[] Where(Func<SensorSetup, SensorSetup, bool> differs) =>
        [
            .. Enumerable.Range(0, before.Sensors.Length)
                .Where(imu => differs(before.Sensors[imu], after.Sensors[imu])),
        ];
        void Add(SetupChangeKind kind, int[] imus, Func<SensorSetup, SensorSetup, SensorSetup> undo)
        {
            if (imus.Length > 0)
            {
                changes.Add(
                    new(
                        kind,
                        imus,
                        setup => imus.Aggregate(
                            setup, (undone, imu) => undone.With(imu, now => undo(now, before.Sensors[imu])))));
            }
        }

        foreach (var group in Where((old, now) => old.Segment != now.Segment)
            .GroupBy(imu => Exchange(before, after, imu)))
        {
            Add(SetupChangeKind.Segments, [.. group], (now, old) => now with { Segment = old.Segment });
        }
        Add(SetupChangeKind.North, Where((old, now) => old.Heading != now.Heading), (now, old) =>
            now with { Heading = old.Heading });
        Add(SetupChangeKind.Forward, Where((old, now) => !IsNear(old.Forward, now.Forward)), (now, old) =>
            now with { Forward = old.Forward });
        foreach (var imu in Where((old, now) => old.OffsetSeconds != now.OffsetSeconds))
            Add(SetupChangeKind.Clock, [imu], (now, old) => now with { OffsetSeconds = old.OffsetSeconds });
        Add(SetupChangeKind.AccelerationAxes, Where((old, now) => old.ForceTurn != now.ForceTurn), (now, old) =>
            now with { ForceTurn = old.ForceTurn });
        if (before.Pose != after.Pose)
            changes.Add(new(SetupChangeKind.Pose, [], setup => setup with { Pose = before.Pose }));
        return changes;
    }

    /// <summary>
    /// The same for the sensors that changed places with each other, and for all of a pair of limbs that changed sides.
    /// </summary>
    private static int Exchange(Setup before, Setup after, int imu)
    {
        var declared = before.Sensors[imu].Segment;
        if (after.Sensors[imu].Segment == declared.Mirror())
            return declared.IsOnArm() ? -1 : -2;

        var least = declared;
        for (var next = after.Sensors[imu].Segment; next != declared;)
        {
            least = next < least ? next : least;
            next = after.Sensors[before.Sensors.Index().First(sensor => sensor.Item.Segment == next).Index].Segment;
        }

        return (int)least;
    }

    private static bool IsNear(Vector3D? one, Vector3D? other) =>
        one == other || (one is { } a && other is { } b && a.AngleTo(b) < SameRadians);
}
