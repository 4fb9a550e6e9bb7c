using MathNet.Numerics.Distributions;
using VipLive.Body;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>Unit quaternions about the identity, with a density that goes as exp(concentration · w).</summary>
/// <remarks>
/// Wood's rejection method (Simulation of the von Mises Fisher distribution, 1994) gives w; the axis is uniform.
/// </remarks>
internal sealed class VonMisesFisher
{
    // Unit quaternions form a sphere of this dimension.
    private const double Dimension = 3;

    private readonly double concentration;
    private readonly double envelope;
    private readonly double mode;

    public VonMisesFisher(double concentration)
    {
        this.concentration = concentration;
        envelope = Dimension / (2 * concentration + double.Hypot(2 * concentration, Dimension));
        mode = (1 - envelope) / (1 + envelope);
    }

    public Rotation Sample(Random random)
    {
        while (true)
        {
            // One coordinate of a uniform point on a four-dimensional ball's surface is the Beta(3/2, 3/2) that the
            // method needs.
            var axis = random.NextGaussianVector();
            var along = Normal.Sample(random, 0, 1);
            var beta = (1 + along / Math.Sqrt(along * along + axis.LengthSquared)) / 2;
            var w = (1 - (1 + envelope) * beta) / (1 - (1 - envelope) * beta);
            if (concentration * (w - mode) + Dimension * Math.Log((1 - mode * w) / (1 - mode * mode))
                < Math.Log(random.NextDouble()))
            {
                continue;
            }
            var (x, y, z) = axis.Normalized() * Math.Sqrt(Math.Max(0, 1 - w * w));
            return new(w, x, y, z);
        }
    }
}

internal static class GaussianVectors
{
    public static Vector3D NextGaussianVector(this Random random) =>
        new(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
}
