using System.CommandLine;
using System.Diagnostics;
using System.Numerics.Tensors;
using VipLive.Fusion.Solver;

namespace VipLive.Benchmarks;

/// <summary>Times our block Cholesky beside LAPACK's banded one and CHOLMOD, on one thread and the same normal equations.</summary>
internal static class FactorBenchmark
{
    private const double LargestDifference = 1e-5;

    // As in live tracking, where one system is factored over and over, a solver's second run finds its data in the cache.
    private const int RunsInTurn = 4;

    // A variant that is this many times slower than ours gets only one turn.
    private const double Hopeless = 10;

    public static Command Command()
    {
        var frames = new Option<int>("--frames") { Description = "The length of the long system.", DefaultValueFactory = _ => 300 };
        var seconds = new Option<double>("--seconds") { Description = "How long each system is timed.", DefaultValueFactory = _ => 20 };
        var command = new Command("factor", "Times the block factorisation against LAPACK's dpbtrf and CHOLMOD.") { frames, seconds };
        command.SetAction(parsed => Run(parsed.GetValue(frames), parsed.GetValue(seconds)));
        return command;
    }

    private static int Run(int longFrameCount, double seconds)
    {
        if (Rivals.Load() is not { } blas)
        {
            Console.Error.WriteLine(
                "This needs OpenBLAS and CHOLMOD. On Debian: sudo apt-get install libopenblas0-pthread libsuitesparse-dev");
            return 2;
        }

        var (peak, bits) = MultiplyAddPeak.Measure();
        Console.WriteLine($"{blas}\nthis core's multiply-add peak: {peak / 1e9:0.0} GFLOP/s at {bits} bits");
        var (window, whole) = NormalEquations.FromTracker(longFrameCount);
        return Compare(window, seconds, peak) & Compare(whole, seconds, peak) ? 0 : 1;
    }

    /// <summary>Returns whether the solutions agree.</summary>
    private static bool Compare(NormalEquations equations, double seconds, double peak)
    {
        List<CholmodFactorizer> sparse =
        [
            .. Enum.GetValues<CholmodOrdering>().Select(ordering => new CholmodFactorizer(equations, ordering, isSupernodal: true)),
            .. Enum.GetValues<CholmodOrdering>().Select(ordering => new CholmodFactorizer(equations, ordering, isSupernodal: false)),
        ];
        IFactorizer[] all =
            [new BlockFactorizer(equations), new BandFactorizer(equations, true), new BandFactorizer(equations, false), .. sparse];
        var times = Time(all, seconds);
        var ours = all[0].Solve();
        var medians = Array.ConvertAll(times, runs => Percentiles.Of(runs, 50));
        var differences =
            Array.ConvertAll(all, one => TensorPrimitives.Distance<double>(one.Solve(), ours) / TensorPrimitives.Norm<double>(ours));

        Console.WriteLine(
            $"\n{equations.FrameCount} frames of {equations.VariableCount} variables, {times[0].Count} runs, with copying in");
        Console.WriteLine($"{"",-38} {"median ms",10} {"least ms",10} {"to ours",8} {"step differs",13}");
        foreach (var (index, one) in all.Index())
        {
            Console.WriteLine($"{one.Library,-8}{one.Variant,-30} {1e3 * medians[index],10:0.000} {1e3 * times[index].Min(),10:0.000} "
                + $"{medians[index] / medians[0],8:0.00} {differences[index],13:0.0e0}");
        }

        foreach (var library in all.Zip(medians).Skip(1).GroupBy(timed => timed.First.Library, timed => timed.Second))
            Console.WriteLine($"ours is {library.Min() / medians[0]:0.00} times as fast as {library.Key} at its best");
        void Rate(string counted, double operations) => Console.WriteLine(
            $"{operations / 1e6:0.0} MFLOP {counted}: {operations / medians[0] / 1e9:0.0} GFLOP/s, "
            + $"{operations / medians[0] / peak:P0} of the peak");
        Rate("for full blocks without padding", BlockOperations(equations));
        Rate("with every structural zero skipped", sparse.Min(one => one.OperationCount));
        sparse.ForEach(one => one.Dispose());

        var agree = Array.TrueForAll(differences, difference => difference < LargestDifference);
        Console.WriteLine(agree ? "the solutions agree" : "FAILED: the solutions differ");
        return agree;
    }

    /// <summary>The solvers take turns, so that a disturbance of the machine meets all alike.</summary>
    private static List<double>[] Time(IFactorizer[] all, double seconds)
    {
        var times = Array.ConvertAll(all, _ => new List<double>());
        var clock = Stopwatch.StartNew();
        do
        {
            foreach (var (one, runs) in all.Zip(times).Where(pair => pair.Second is [] || pair.Second.Min() < Hopeless * times[0].Min()))
            {
                one.Factor();
                for (var run = 0; run < RunsInTurn; run++)
                {
                    var started = Stopwatch.GetTimestamp();
                    one.Factor();
                    runs.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
                }
            }
        }
        while (clock.Elapsed.TotalSeconds < seconds);
        return times;
    }

    /// <summary>A frame takes a Cholesky of its block, a triangular solve for the r blocks after it, and their update.</summary>
    private static double BlockOperations(NormalEquations equations) => Math.Pow(equations.VariableCount, 3)
        * Enumerable.Range(0, equations.FrameCount).Select(after => Math.Min(after, BlockSystem.Reach - 1)).Sum(r => 1.0 / 3 + r + r * r);
}
