using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using VipLive.Fusion.Placement;

namespace VipLive.Fusion.Tests;

public sealed class DriftEstimateTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(3, 2)]
    [InlineData(9, 5)]
    public void ExactFixesAreJoinedByALineAndHeldBeyond(double timeSeconds, double expectedMeters) =>
        Assert.Equal(
            expectedMeters,
            new Drift([new(2, new(1, 0, 0)), new(6, new(5, 0, 0))], smoothingSeconds: 0).At(timeSeconds).X,
            1e-12);

    [Fact]
    public void NoisyFixesMatchADenseSolve()
    {
        double[] times = [0, 0.1, 0.2, 0.3, 2, 2.1, 2.2];
        var offsets = new Random(1).Vector(times.Length);
        var normal = Matrix<double>.Build.DenseIdentity(times.Length);
        for (var index = 1; index < times.Length; index++)
        {
            var change = Vector<double>.Build.Dense(times.Length, row => row == index ? 1 : row == index - 1 ? -1 : 0);
            normal += change.OuterProduct(change) * (0.25 / (0.1 * (times[index] - times[index - 1])));
        }

        var drift = new Drift(
            times.Zip(offsets, (time, offset) => new PositionFix(time, Vector3D.UnitZ * offset)),
            smoothingSeconds: 0.5);

        Dense.AssertNear(normal.Solve(offsets), Array.ConvertAll(times, time => drift.At(time).Z), 1e-9);
    }
}
