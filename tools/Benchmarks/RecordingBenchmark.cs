using System.CommandLine;
using System.Diagnostics;
using VipLive.Body;
using VipLive.Contracts;
using VipLive.Formats;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>How near a replay comes to the live poses, and what a long recording costs to write and read.</summary>
internal static class RecordingBenchmark
{
    public static Command Command()
    {
        var file = new Argument<string?>("RECORDING") { Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("recording", "Compare a recording's poses with its replay. With none, write and read an hour.") { file };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(file) is { } path)
                Compare(new(path, () => TextFile.OpenBytes(path)));
            else
                WriteAndReadAnHour();
        });
        return command;
    }

    private static void Compare(Recording recording)
    {
        List<double> inWorld = [], fromPelvis = [];
        var replay = ReplayTracker.Run(recording, recording.Header.Method);
        foreach (var (sent, replayed) in recording.Messages().OfType<V1.RecordedTick>().Zip(replay))
        {
            var pairs = sent.Subjects.Join(replayed.Newest, pose => (int)pose.SubjectIndex, pose => pose.SubjectIndex, (a, b) => (a, b));
            foreach (var (live, again) in pairs)
            {
                var gaps = live.Positions.Chunk(3)
                    .Zip(again.Pose.Positions, (at, other) => new Vector3D(at[0], at[1], at[2]) - other).ToList();
                inWorld.Add(1000 * gaps.Average(gap => gap.Length));
                fromPelvis.Add(1000 * gaps.Average(gap => (gap - gaps[0]).Length));
            }
        }

        static string Describe(List<double> gaps) => $"median {gaps.Order().ElementAt(gaps.Count / 2):F1} mm, mean {gaps.Average():F1} mm";
        Console.WriteLine(inWorld.Count == 0
            ? "Nobody was tracked."
            : $"{inWorld.Count} poses. Joints from live: {Describe(inWorld)}; relative to the pelvis: {Describe(fromPelvis)}.");
    }

    /// <summary>One second of the demo, over and over.</summary>
    private static void WriteAndReadAnHour()
    {
        var scene = DemoScene.Create();
        var path = Path.GetTempFileName();
        var take = scene.ToTake(1);
        var pose = new SubjectPose(0, 0, scene.TruePose(0, 0), default, TrackingState.Tracking, true);
        try
        {
            Measure("Write", () =>
            {
                using var file = File.Create(path);
                var writer = new RecordingWriter(file, new(SessionText.Typed(take.Session), default, 0, DateTimeOffset.UtcNow, false));
                for (var tick = 0; tick < 3600 * 60; tick++)
                {
                    var seconds = tick / 60.0;
                    foreach (var (imu, samples) in take.ImuSamples.Index())
                    {
                        var sample = samples[tick % samples.Length] with { TimeSeconds = seconds };
                        writer.Write(new Reading(new(SensorKey.Imu(imu), sample), seconds, seconds).ToRecorded());
                    }

                    if (tick % 2 == 0)
                    {
                        var frame = take.KeypointFrames[0][0] with { TimeSeconds = seconds };
                        writer.Write(new Reading(new(SensorKey.Camera(0), frame), seconds).ToRecorded());
                    }

                    writer.Write(new V1.RecordedTick { TimeSeconds = seconds, Subjects = { pose.ToRecorded() } });
                }

                writer.Finish();
                return $"{writer.WrittenBytes / 1e6:F0} MB";
            });
            Measure("Read through, as track and serve do", () => $"{Recording.TryOpen(path)!.Span.DurationSeconds:F0} s");
            Measure("Load, as refine and check do",
                () => $"{Recording.TryOpen(path)!.ToTake().ImuSamples.Sum(samples => samples.Length)} samples");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Measure(string title, Func<string> work)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = work();
        using var process = Process.GetCurrentProcess();
        var cpuSeconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine($"{title}: {result}, {cpuSeconds:F1} s of CPU, peak memory so far {process.PeakWorkingSet64 / 1e6:F0} MB");
    }
}
