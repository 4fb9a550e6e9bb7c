using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>
/// Measures how much a sensor shakes on the flesh under it. That differs several times over between straps and between
/// people, and grows with effort, so it is read from the sensor's own samples around each frame.
/// </summary>
/// <remarks>
/// Bones have next to no motion above 8 Hz, so what a sensor has there is shake. A fourth difference of samples 1/30 s
/// apart passes that band, and a thousandth of a swing at 2 Hz. As a divided difference, with coefficients 1 / Π (tᵢ -
/// tⱼ), it cancels smooth motion across lost samples too. Scaled to unit length, its coefficients leave white noise its
/// variance.
/// </remarks>
internal static class Shake
{
    private const double SpacingSeconds = 1.0 / 30;
    private const double WindowSeconds = 0.55;
    private const int Points = 5;

    // Where too few samples have come to tell: about 0.5 degrees, as on a walking limb.
    private const double UsualDensity = 3e-6;

    /// <summary>The spectral density in rad² s about each of the bone's axes, were the shake white.</summary>
    /// <param name="isCausal">Whether the window ends at this time, instead of lying around it.</param>
    public static Vector3D Density(ImuTrack track, double timeSeconds, bool isCausal, Rotation boneFromSensor)
    {
        var endSeconds = timeSeconds + (isCausal ? 0 : WindowSeconds / 2) + Stamps.RoundingSeconds;
        var samples = track.Between(endSeconds - WindowSeconds, endSeconds).Samples;
        var sum = Vector3D.Zero;
        var count = 0;
        if (samples.Length >= Points)
        {
            var periodSeconds = (samples[^1].TimeSeconds - samples[0].TimeSeconds) / (samples.Length - 1);
            var stride = (int)Math.Clamp(Math.Round(SpacingSeconds / periodSeconds), 1, samples.Length);
            for (var last = samples.Length - 1; last >= (Points - 1) * stride; last -= stride, count++)
            {
                var radians = boneFromSensor * Difference(samples[(last - (Points - 1) * stride)..], stride);
                sum += radians.Scale(radians) * (stride * periodSeconds);
            }
        }

        return count > 0 && sum.IsFinite ? sum / count : new Vector3D(1, 1, 1) * UsualDensity;
    }

    /// <summary>In the sensor's frame. A small turn δ adds q δ / 2 to a quaternion q.</summary>
    private static Vector3D Difference(ReadOnlySpan<ImuSample> samples, int stride)
    {
        var middle = samples[Points / 2 * stride].ZUpFromSensor;
        Span<double> times = stackalloc double[Points];
        for (var point = 0; point < Points; point++)
            times[point] = samples[point * stride].TimeSeconds;

        // The product is linear, so the quaternions are summed first and turned into the sensor's frame once.
        var axis = Vector3D.Zero;
        var scalar = 0.0;
        var squares = 0.0;
        for (var point = 0; point < Points; point++)
        {
            var time = times[point];
            var coefficient = 1 / ((time - times[(point + 1) % Points]) * (time - times[(point + 2) % Points])
                * (time - times[(point + 3) % Points]) * (time - times[(point + 4) % Points]));
            var own = samples[point * stride].ZUpFromSensor;
            var signed = double.CopySign(2, own.W * middle.W + own.Imaginary.Dot(middle.Imaginary)) * coefficient;
            axis += own.Imaginary * signed;
            scalar += own.W * signed;
            squares += coefficient * coefficient;
        }

        return (middle.Inverse() * new Rotation(scalar, axis.X, axis.Y, axis.Z)).Imaginary / Math.Sqrt(squares);
    }
}
