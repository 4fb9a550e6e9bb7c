using System.CommandLine;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>
/// The CPU time of the orientation filter. It corrects five times a second, so a slower sensor pays more a sample.
/// </summary>
internal static class OrientationBenchmark
{
    private const int SampleCount = 400_000;

    public static Command Command()
    {
        var command = new Command("orientation", "Times the orientation filter.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        foreach (var rateHz in new[] { 60, 100, 400 })
        {
            foreach (var hasField in new[] { false, true })
            {
                var samples = Tumbling(rateHz, hasField);
                Console.WriteLine(
                    $"{rateHz,3} Hz, {(hasField ? 9 : 6)} axes: {Microseconds(() => Live(samples)):F2} µs live, "
                        + $"{Microseconds(() => OrientationSmoother.Orient(samples)):F2} with hindsight");
            }
        }
    }

    /// <summary>What a sensor's feed does with each sample.</summary>
    private static void Live(ImuSample[] samples)
    {
        var filter = new OrientationFilter();
        var units = new RawUnits();
        foreach (ref var sample in samples.AsSpan())
        {
            sample = filter.Orient(sample);
            if (units.Add(sample) && units.Fault() is { } fault)
                throw new InvalidOperationException(fault.Cause);
        }
    }

    // The first round also pays for compilation.
    private static double Microseconds(Action run) => Enumerable.Range(0, 3).Min(_ =>
    {
        var before = Environment.CpuUsage.TotalTime;
        run();
        return (Environment.CpuUsage.TotalTime - before).TotalMicroseconds / SampleCount;
    });

    private static ImuSample[] Tumbling(double rateHz, bool hasField)
    {
        var samples = new ImuSample[SampleCount];
        var sensorFromWorld = Rotation.Identity;
        for (var index = 0; index < samples.Length; index++)
        {
            var seconds = index / rateHz;
            var rate = new Vector3D(Math.Sin(3 * seconds), Math.Sin(1.3 * seconds), Math.Cos(5 * seconds)) * 3;
            sensorFromWorld = Rotation.Exp(rate / -rateHz) * sensorFromWorld;
            var force = new Vector3D(Math.Sin(7 * seconds), 0, ImuSample.GravityMetersPerSecondSquared);
            samples[index] = ImuSample.FromRaw(
                seconds, sensorFromWorld * force, rate, hasField ? sensorFromWorld * new Vector3D(0, 20, -44) : null);
        }

        return samples;
    }
}
