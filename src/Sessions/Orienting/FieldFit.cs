using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// The steady field B and hard iron h that best explain readings y = B + R h, by least squares. It knows nothing of
/// what the filter believes, and so can show that to be wrong. Eliminating B leaves
/// <c>(mean RᵀR - R̄ᵀR̄) h = mean Rᵀy - R̄ᵀȳ</c>.
/// </summary>
internal struct FieldFit
{
    // Along an axis that has turned by less than about three degrees, the hard iron stays as it was.
    private const double Ridge = 0.002;

    private double seconds;
    private Vector3D reading;
    private Vector3D turnedBack;
    private Matrix3 orientation;
    private Matrix3 squaredOrientation;

    public Vector3D HardIron { get; private set; }

    /// <summary>
    /// Takes in a reading in the world's axes. Returns how far the fit misses it, as a share of the field.
    /// </summary>
    public double Add(Vector3D field, in Matrix3 worldFromSensor, double weightSeconds, Vector3D usualHardIron)
    {
        seconds += weightSeconds;
        var share = weightSeconds / seconds;
        reading = Vector3D.Lerp(reading, field, share);
        turnedBack = Vector3D.Lerp(turnedBack, worldFromSensor.TransposedTimes(field), share);
        orientation += (worldFromSensor - orientation) * share;
        squaredOrientation += (worldFromSensor.Transposed() * worldFromSensor - squaredOrientation) * share;

        var spread = squaredOrientation - orientation.Transposed() * orientation + Matrix3.Identity * Ridge;
        HardIron = spread.Inverse() * (turnedBack - orientation.TransposedTimes(reading) + usualHardIron * Ridge);
        var steady = reading - orientation * HardIron;
        return (field - steady - worldFromSensor * HardIron).Length / steady.Length;
    }
}
