using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Testing;

/// <summary>
/// Reads a motion as a cheap sensor without an orientation would: with biases, wrong scales and noise.
/// </summary>
internal sealed class RawSensor
{
    private readonly Random random;
    private readonly Matrix3 scale;
    private readonly Vector3D forceBias;
    private ImuSample? previous;

    public RawSensor(int seed, double biasDegreesPerSecond = 1)
    {
        random = new(seed);
        RateBias = Gaussian(double.DegreesToRadians(biasDegreesPerSecond));
        scale = Matrix3.Identity + new Matrix3(Gaussian(0.005), Gaussian(0.005), Gaussian(0.005));
        forceBias = Gaussian(0.05);
    }

    /// <summary>In µT, at middle latitudes.</summary>
    public static Vector3D EarthField => new(0, 20, -44);

    public Vector3D RateBias { get; }

    /// <summary>The field in the world at a time. Null for a sensor without a magnetometer.</summary>
    public Func<double, Vector3D>? Field { get; init; }

    /// <param name="truth">Each later than the last, and with its acceleration.</param>
    public ImuSample Read(ImuSample truth)
    {
        var rate = previous is { } last
            ? (last.ZUpFromSensor.Inverse() * truth.ZUpFromSensor).Log() / (truth.TimeSeconds - last.TimeSeconds)
            : default;
        previous = truth;
        return ImuSample.FromRaw(
            truth.TimeSeconds,
            truth.SpecificForce!.Value + forceBias + Gaussian(0.03),
            scale * rate + RateBias + Gaussian(0.002),
            Field is null ? null : truth.ZUpFromSensor.Inverse() * Field(truth.TimeSeconds) + Gaussian(0.5));
    }

    /// <summary>Raw samples as VipLive's own table.</summary>
    public static string Csv(IReadOnlyList<ImuSample> samples)
    {
        static string Cells(Vector3D? vector) =>
            vector is var (x, y, z) ? FormattableString.Invariant($",{x:0.######},{y:0.######},{z:0.######}") : "";
        var rows = samples.Select(sample => FormattableString.Invariant($"{sample.TimeSeconds:0.######}")
            + Cells(sample.SpecificForce) + Cells(sample.Raw!.AngularVelocity) + Cells(sample.Raw.MagneticField));
        var header = "time,ax,ay,az,gx,gy,gz" + (samples[0].Raw!.MagneticField is null ? "" : ",mx,my,mz");
        return string.Join('\n', rows.Prepend(header));
    }

    /// <summary>The root mean square angle between two series of orientations, in degrees.</summary>
    /// <param name="isHeadingFree">Whether to remove one heading for them all first.</param>
    public static double ErrorDegrees(IEnumerable<ImuSample> found, IEnumerable<ImuSample> truth, bool isHeadingFree)
    {
        var errors = found.Zip(truth, (one, other) => one.ZUpFromSensor * other.ZUpFromSensor.Inverse())
            .Where(error => error.IsFinite)
            .ToList();
        var heading = Math.Atan2(errors.Sum(q => 2 * q.W * q.Z), errors.Sum(q => q.W * q.W - q.Z * q.Z));
        var expected = isHeadingFree ? Rotation.AboutZ(heading) : Rotation.Identity;
        return double.RadiansToDegrees(Math.Sqrt(errors.Average(error => Math.Pow(error.AngleTo(expected), 2))));
    }

    private Vector3D Gaussian(double deviation)
    {
        double Draw() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return new Vector3D(Draw(), Draw(), Draw()) * deviation;
    }
}
