using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Works out a raw sensor's orientation from its samples so far.</summary>
internal sealed class OrientationFilter
{
    private const double SettlingSeconds = 2;

    private Rotation zUpFromSensor = Rotation.Identity;
    private double? latestSeconds;

    /// <summary>The same raw sample, with its orientation. Samples must come in order of time.</summary>
    public ImuSample Orient(in ImuSample sample)
    {
        var stepSeconds = sample.TimeSeconds - latestSeconds;
        var gain = Math.Min(1, stepSeconds / SettlingSeconds ?? 1);
        latestSeconds = sample.TimeSeconds;
        zUpFromSensor *= Rotation.Exp(sample.Raw!.AngularVelocity * (stepSeconds ?? 0));
        if (zUpFromSensor * sample.SpecificForce!.Value is { LengthSquared: > 0 } up)
            zUpFromSensor = Rotation.Exp(Rotation.Between(up, Vector3D.UnitZ).Log() * gain) * zUpFromSensor;
        if (sample.Raw.MagneticField is { } field && zUpFromSensor * field is var north)
            zUpFromSensor = Rotation.AboutZ(gain * Math.Atan2(north.X, north.Y)) * zUpFromSensor;
        zUpFromSensor = zUpFromSensor.Normalized();
        return sample with { ZUpFromSensor = zUpFromSensor };
    }
}
