using System.Collections.Immutable;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>What is supposed of one IMU, in place of what the session says.</summary>
/// <param name="Forward">Any direction, not only an axis.</param>
/// <param name="OffsetSeconds">What must be added to its stamps.</param>
/// <param name="ForceTurn">Turns its acceleration, less gravity, into the axes of its orientation.</param>
internal sealed record SensorSetup(
    Segment Segment, Vector3D? Forward, HeadingKind Heading, double OffsetSeconds, Rotation ForceTurn)
{
    /// <summary>Until <see cref="ForceTurn"/> is known, the acceleration is not used.</summary>
    public bool IsForceKnown { get; init; } = true;

    public bool ChangesSamples => OffsetSeconds != 0 || ForceTurn != Rotation.Identity || !IsForceKnown;

    public static SensorSetup Of(ImuSettings imu) =>
        new(imu.Segment, imu.Forward, imu.Heading, 0, QuarterTurns(Vector3D.UnitZ, imu.AccelerationQuarterTurns ?? 0))
        {
            IsForceKnown = imu.AccelerationQuarterTurns is not null,
        };

    public static Rotation QuarterTurns(Vector3D axis, int count) => Rotation.Exp(axis * (count * Math.PI / 2));

    public ImuSample Apply(in ImuSample sample)
    {
        var gravity = sample.ZUpFromSensor.Inverse() * (Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared);
        var force = IsForceKnown && sample.SpecificForce is { } given
            ? ForceTurn * (given - gravity) + gravity
            : (Vector3D?)null;
        return new(sample.TimeSeconds + OffsetSeconds, sample.ZUpFromSensor, force);
    }
}

/// <summary>One explanation of a session's IMUs: how they were really worn, and which pose was really held.</summary>
/// <param name="Sensors">Indexed as the session's IMUs are.</param>
internal sealed record Setup(CalibrationPose Pose, ImmutableArray<SensorSetup> Sensors)
{
    public static Setup Of(Session session) => new(session.Calibration.Pose, [.. session.Imus.Select(SensorSetup.Of)]);

    public bool IsSameAs(Setup other) => Pose == other.Pose && Sensors.SequenceEqual(other.Sensors);

    public Setup With(int imu, Func<SensorSetup, SensorSetup> change) =>
        this with { Sensors = Sensors.SetItem(imu, change(Sensors[imu])) };

    public Setup Swap(int one, int other) => With(one, sensor => sensor with { Segment = Sensors[other].Segment })
        .With(other, sensor => sensor with { Segment = Sensors[one].Segment });

    public Session Apply(Session session) => session with
    {
        Calibration = session.Calibration with { Pose = Pose },
        Imus =
        [
            .. session.Imus.Zip(Sensors, (imu, own) =>
                imu with { Segment = own.Segment, Forward = own.Forward, Heading = own.Heading }),
        ],
    };

    /// <summary>The take keeps its span, from which the session's times count.</summary>
    public Take Apply(Take take)
    {
        var span = take.Span();
        ImuSample[] Samples(ImuSample[] samples, SensorSetup sensor) =>
            sensor.ChangesSamples
                ? Array.ConvertAll(samples, sample => sensor.Apply(sample)).During(span).ToArray()
                : samples;
        return take with { Session = Apply(take.Session), ImuSamples = [.. take.ImuSamples.Zip(Sensors, Samples)] };
    }
}
