using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>How a live session is read, in place of how it is written.</summary>
/// <param name="Cameras">By camera.</param>
internal sealed record Repairs(Session Written, Setup Imus, IReadOnlyList<PictureSetup> Cameras)
{
    /// <summary>Where the lower sensor's north keeps shifting.</summary>
    public IReadOnlyList<LegJoint> Disturbed { get; init; } = [];

    public Session Session => Imus.Apply(Written);

    /// <summary>Whether a calibration found with these repairs means the same without them.</summary>
    public bool KeepCalibration =>
        Written.Imus.Zip(Imus.Sensors)
            .All(imu => imu.Second.OffsetSeconds == 0
                && (imu.First.AccelerationQuarterTurns is null
                    || imu.Second.ForceTurn == SensorSetup.Of(imu.First).ForceTurn)
                && (imu.First.Segment, imu.First.Heading) == (imu.Second.Segment, imu.Second.Heading));

    public static Repairs None(Session session) =>
        new(session, Setup.Of(session), [.. session.Cameras.Select(_ => new PictureSetup())]);
}
