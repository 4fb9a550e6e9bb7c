using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What a protocol decodes, before it has a time on the session's clock.</summary>
/// <param name="SpecificForce">m/s² in the sensor's axes, gravity included.</param>
/// <param name="DeviceSeconds">The device's own stamp, if it has one.</param>
internal readonly record struct DeviceSample(Rotation ZUpFromSensor, Vector3D? SpecificForce, double? DeviceSeconds = null)
{
    private const double LargestForceMetersPerSecondSquared = 2000;

    /// <summary>Null if the device worked out its own orientation.</summary>
    public RawMotion? Raw { get; init; }

    /// <summary>False for the NaNs, zeros and huge values that damaged packets and starting sensors give.</summary>
    public bool IsSound => Math.Abs(ZUpFromSensor.Norm - 1) < 0.05
        && (SpecificForce?.Length ?? 0) < LargestForceMetersPerSecondSquared && Raw?.IsSound != false;

    /// <summary>A sample without an orientation, in m/s², rad/s and µT. The feed works one out.</summary>
    public static DeviceSample FromRaw(
        Vector3D specificForce, Vector3D angularVelocity, Vector3D? magneticField = null, double? deviceSeconds = null) =>
        new(Rotation.Identity, specificForce, deviceSeconds) { Raw = new(angularVelocity, magneticField) };

    /// <summary>What an accelerometer reads at rest.</summary>
    public static Vector3D Gravity(Rotation zUpFromSensor) =>
        zUpFromSensor.Inverse() * (Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared);

    public static Rotation FromEuler(Vector3D rollPitchYawDegrees) => Rotation.FromRollPitchYaw(rollPitchYawDegrees * (Math.PI / 180));
}
