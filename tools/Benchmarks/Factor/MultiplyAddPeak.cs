using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using VipLive.Fusion.Solver;

namespace VipLive.Benchmarks;

/// <summary>This core's rate of multiply-adds on registers alone, at the vector width that the solver uses.</summary>
internal static class MultiplyAddPeak
{
    // Enough to hide a latency of six cycles on two units.
    private const int Chains = 12;
    private const int Steps = 100_000;

    /// <summary>The best of many short runs.</summary>
    public static (double FlopsPerSecond, int Bits) Measure() =>
        Kernels.Best == Kernels.Wide ? Measure<Simd512, Vector512<double>>()
        : Kernels.Best == Kernels.Medium ? Measure<Simd256, Vector256<double>>()
        : Measure<Simd128, Vector128<double>>();

    private static (double, int) Measure<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        var seconds = Enumerable.Range(1, 500).Min(run =>
        {
            var started = Stopwatch.GetTimestamp();
            Run<TSimd, TVector>(run);
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        });
        return (2.0 * Chains * Steps * TSimd.Lanes / seconds, 64 * TSimd.Lanes);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Run<TSimd, TVector>(double seed)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector x = TSimd.Broadcast(seed), y = TSimd.Broadcast(1 / seed);
        TVector a = TSimd.Broadcast(1), b = TSimd.Broadcast(2), c = TSimd.Broadcast(3), d = TSimd.Broadcast(4);
        TVector e = TSimd.Broadcast(5), f = TSimd.Broadcast(6), g = TSimd.Broadcast(7), h = TSimd.Broadcast(8);
        TVector i = TSimd.Broadcast(9), j = TSimd.Broadcast(10), k = TSimd.Broadcast(11), l = TSimd.Broadcast(12);
        for (var step = 0; step < Steps; step++)
        {
            a = TSimd.MultiplyAdd(x, y, a);
            b = TSimd.MultiplyAdd(x, y, b);
            c = TSimd.MultiplyAdd(x, y, c);
            d = TSimd.MultiplyAdd(x, y, d);
            e = TSimd.MultiplyAdd(x, y, e);
            f = TSimd.MultiplyAdd(x, y, f);
            g = TSimd.MultiplyAdd(x, y, g);
            h = TSimd.MultiplyAdd(x, y, h);
            i = TSimd.MultiplyAdd(x, y, i);
            j = TSimd.MultiplyAdd(x, y, j);
            k = TSimd.MultiplyAdd(x, y, k);
            l = TSimd.MultiplyAdd(x, y, l);
        }

        return TSimd.Sum(TSimd.MultiplyAdd(a, b, c)) + TSimd.Sum(TSimd.MultiplyAdd(d, e, f))
            + TSimd.Sum(TSimd.MultiplyAdd(g, h, i)) + TSimd.Sum(TSimd.MultiplyAdd(j, k, l));
    }
}
