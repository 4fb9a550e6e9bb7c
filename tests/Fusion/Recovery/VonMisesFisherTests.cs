using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using VipLive.Fusion.Placement.Recovery;

namespace VipLive.Fusion.Tests;

public sealed class VonMisesFisherTests
{
    /// <summary>
    /// With A = I₂(κ) / I₁(κ), w has the mean A, and each other component has the mean 0 and the variance A / κ.
    /// </summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(10)]
    [InlineData(1000)]
    public void SamplesHaveTheDistributionsMoments(double concentration)
    {
        var distribution = new VonMisesFisher(concentration);
        var random = new Random(1);
        var samples = Enumerable.Range(0, 20_000).Select(_ => distribution.Sample(random)).ToList();
        void AssertMean(double expected, IEnumerable<double> values) =>
            Assert.Equal(expected, values.Mean(), 4 * values.StandardDeviation() / Math.Sqrt(samples.Count));

        var mean = SpecialFunctions.BesselIScaled(2, concentration) / SpecialFunctions.BesselIScaled(1, concentration);
        Assert.Equal(0, samples.Max(sample => Math.Abs(sample.Norm - 1)), 1e-12);
        AssertMean(mean, samples.Select(sample => sample.W));
        foreach (var axis in Enumerable.Range(0, 3))
        {
            AssertMean(0, samples.Select(sample => sample.Imaginary[axis]));
            AssertMean(0, samples.Select(sample => sample.Imaginary[axis] * sample.Imaginary[(axis + 1) % 3]));
            AssertMean(mean / concentration, samples.Select(sample => Math.Pow(sample.Imaginary[axis], 2)));
        }
    }
}
