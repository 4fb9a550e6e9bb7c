using VipLive.Body;

namespace VipLive.Simulation;

/// <summary>
/// Randomness without state: one value is one draw, and each name or number leads to an independent one. So any
/// instant can be simulated without those before it, and adding a sensor changes no other.
/// </summary>
internal readonly record struct Noise(ulong Seed)
{
    public Noise this[long index] => new(Mix(Mix(Seed) + (ulong)index));

    public Noise this[string name]
    {
        get
        {
            var hash = 14695981039346656037;
            foreach (var letter in name)
                hash = (hash ^ letter) * 1099511628211;
            return this[(long)hash];
        }
    }

    public double Uniform(double low = 0, double high = 1) => low + (high - low) * (Mix(Seed) >> 11) / (1L << 53);

    public bool Chance(double probability) => Uniform() < probability;

    public double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - this[0].Uniform())) * Math.Cos(this[1].Uniform(0, Math.Tau));

    public Vector3D GaussianVector() => new(this[0].Gaussian(), this[1].Gaussian(), this[2].Gaussian());

    public Matrix3 GaussianMatrix() => new(this[0].GaussianVector(), this[1].GaussianVector(), this[2].GaussianVector());

    /// <summary>A smooth signal of unit variance that stays correlated for about the given time.</summary>
    public double Wander(double timeSeconds, double correlationSeconds)
    {
        var place = timeSeconds / correlationSeconds + Uniform();
        var knot = (long)Math.Floor(place);
        var (a, b, c, d) = Curves.SplineWeights(place - knot);
        var sum = a * this[knot - 1].Gaussian() + b * this[knot].Gaussian() + c * this[knot + 1].Gaussian() + d * this[knot + 2].Gaussian();
        return sum / Math.Sqrt(Curves.SplineNoiseVariance);
    }

    public Vector3D WanderVector(double timeSeconds, double correlationSeconds) => new(
        this[0].Wander(timeSeconds, correlationSeconds),
        this[1].Wander(timeSeconds, correlationSeconds),
        this[2].Wander(timeSeconds, correlationSeconds));

    /// <summary>Three signals of unit variance, with nearly all of it between two frequencies.</summary>
    public Vector3D BandVector(double timeSeconds, double lowHz, double highHz)
    {
        var (sine, cosine) = Math.SinCos(Math.PI * (lowHz + highHz) * timeSeconds);
        var envelopeSeconds = 0.8 / (highHz - lowHz);
        return this[0].WanderVector(timeSeconds, envelopeSeconds) * sine + this[1].WanderVector(timeSeconds, envelopeSeconds) * cosine;
    }

    // SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
