namespace VipLive.Sessions;

/// <summary>
/// The envelope that carries any sensor's value through intake, recording and replay. Only the sensor's source and the
/// estimator's module for its kind look inside.
/// </summary>
internal readonly record struct Measurement(SensorKey Sensor, IStamped Value)
{
    /// <summary>Wraps values as they are read, so the sequence may be endless.</summary>
    public static IEnumerable<Measurement> Of<T>(SensorKey sensor, IEnumerable<T> values)
        where T : IStamped
    {
        foreach (var value in values)
            yield return new(sensor, value);
    }
}

/// <summary>A measurement, and when it came.</summary>
/// <param name="ArrivalSeconds">
/// When it reached us, on the session's clock. It belongs to the first tick at or after that time.
/// </param>
/// <param name="DeviceSeconds">The device's own stamp, if it has one, before it was mapped to that clock.</param>
internal readonly record struct Reading(Measurement Measurement, double ArrivalSeconds, double? DeviceSeconds = null)
{
    public SensorKey Sensor => Measurement.Sensor;
    public IStamped Value => Measurement.Value;
}
