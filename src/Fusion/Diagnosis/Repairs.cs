using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>How a live session is read, in place of how it is written.</summary>
/// <param name="Cameras">By camera.</param>
internal sealed record Repairs(Session Written, Setup Imus, IReadOnlyList<PictureSetup> Cameras)
{
    public Session Session => Imus.Apply(Written);

    /// <summary>Whether a calibration found with these repairs means the same without them.</summary>
    public bool KeepCalibration =>
        Written.Imus.Zip(Imus.Sensors)
            .All(imu => !imu.Second.ChangesSamples
                && (imu.First.Segment, imu.First.Heading) == (imu.Second.Segment, imu.Second.Heading));

    public static Repairs None(Session session) =>
        new(session, Setup.Of(session), [.. session.Cameras.Select(_ => new PictureSetup())]);

    public Measurement Apply(in Measurement measurement)
    {
        var index = measurement.Sensor.Index;
        return measurement.Value switch
        {
            KeypointFrame picture when !Cameras[index].ChangesNothing =>
                measurement with { Value = Cameras[index].Apply(picture, Written.Cameras[index]) },
            ImuSample sample when Imus.Sensors[index].ChangesSamples =>
                measurement with { Value = Imus.Sensors[index].Apply(sample) },
            _ => measurement,
        };
    }
}
