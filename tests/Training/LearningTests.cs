using System.Runtime.InteropServices;
using System.Text.Json;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Priors.Motion.Network;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Motions;
using VipLive.Training.Predictor;

namespace VipLive.Training.Tests;

public sealed class LearningTests
{
    private static string Script(string name) => Path.Combine(SharedData.RepositoryRoot, "tests", "Training", name);

    [Fact]
    public void On_an_unseen_actor_the_predictor_beats_the_gaussian_prior_and_its_memory_helps()
    {
        var evaluation = new Evaluation(Captured.Clips("143_18", "143_19", "113_15", "35_01", "17_10"));
        var rig = Rig.Of(Rigs.Six);
        double Error(PredictionMode mode, bool remembers) =>
            evaluation.Score(MotionNetwork.Learned, rig, mode, remembers: remembers).MeanJointErrorMeters;

        var causal = Error(PredictionMode.Causal, remembers: true);

        Assert.InRange(
            causal / evaluation.Score(new GaussianBaseline(PosePrior.Learned), rig).MeanJointErrorMeters, 0.2, 0.65);
        Assert.InRange(causal / Error(PredictionMode.Causal, remembers: false), 0.2, 0.92);
        Assert.InRange(Error(PredictionMode.Centered, remembers: true) / causal, 0.2, 0.98);
    }

    [Fact]
    public async Task PyTorch_and_the_estimator_make_the_same_of_the_shipped_weights()
    {
        const int Steps = 12;
        const int Asked = 7;
        var performer = new Performer();
        var performance = new Performance(performer.Proportions, capacity: 100);
        var history = new NoisyHistory(new(3), performance, Rig.ThreeInVr, errorScale: 1);
        while (performance.Count < 100)
        {
            performance.Add(performer.PoseAt(5 + (double)performance.Count / Performance.RateHz));
            history.Measure();
        }

        var predictor = new MotionPredictor();
        var memory = new MotionMemory(MotionNetwork.Learned);
        memory.Start(1, isUpright: true);
        var firstSeconds = memory.NextSeconds;
        for (var step = 0; step < Steps; step++)
            predictor.Remember(history, performance.Size, memory);
        memory.LookBack();

        var taps = new SensorTaps();
        MotionPrediction[] sides = [new(), new()];
        foreach (var (side, prediction) in sides.Index())
        {
            var features = new MotionFeatures();
            var row = new float[MotionFeatures.PastCount + MotionFeatures.FutureCount];
            void Encode(int step)
            {
                taps.Read(history, firstSeconds + step * MotionMemory.StepSeconds, PredictionMode.Centered);
                taps.IsMirrored = side == 1;
                features.Encode(
                    taps,
                    performance.Size,
                    row.AsSpan(..MotionFeatures.PastCount),
                    row.AsSpan(MotionFeatures.PastCount..));
            }

            using var folder = new ScratchFolder();
            for (var step = 0; step < Steps; step++)
            {
                Encode(step);
                File.AppendAllBytes(folder.Locate("inputs"), MemoryMarshal.AsBytes(row.AsSpan()));
            }

            var printed =
                await Tool.RunAsync(Tool.Python, "-B", Script("run_network.py"), folder.Locate("inputs"), $"{Steps}");
            Encode(Asked);
            MotionOutputs.Decode(
                JsonSerializer.Deserialize<float[][]>(printed)![Asked], features, performance.Size.Leg, prediction);
        }

        sides[0].AverageWithMirrorOf(sides[1]);
        var ours = predictor.Predict(
            history,
            firstSeconds + Asked * MotionMemory.StepSeconds,
            performance.Size,
            PredictionMode.Centered,
            memory)!;
        Assert.All(Skeleton.Joints, joint =>
            Near.Equal(sides[0].WorldFromBone[(int)joint], ours.WorldFromBone[(int)joint], 0.015));
        Near.Equal(sides[0].PelvisVelocity, ours.PelvisVelocity, 0.015);
    }

    [Fact]
    public async Task Training_lowers_the_loss_and_resumes_to_the_same_weights()
    {
        using var folder = new ScratchFolder();
        async Task<string> Train(string name, params string[] more) => await Tool.RunAsync(
            "sh",
            ["-c", "\"$@\" || true", "sh", Tool.Python, "-B", Path.Combine(
                SharedData.RepositoryRoot, "tools/Training/python/train.py"),
                "--batches", Script("toy_batches.py"), "--rounds", "6", "--checkpoints", folder.Locate(name),
                "--out", folder.Locate($"{name}.safetensors"), .. more]);

        var losses = (await Train("whole"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line =>
                double.Parse(line.Split("loss ")[1].Split(',')[0], System.Globalization.CultureInfo.InvariantCulture))
            .ToList();
        await Train("stopped", "--stop-after", "1");
        Assert.False(File.Exists(folder.Locate("stopped.safetensors")));
        Assert.StartsWith("Round 2 of 6", await Train("stopped"), StringComparison.Ordinal);

        Assert.InRange(losses[^1], 0, 0.9 * losses[0]);
        Assert.Equal(
            File.ReadAllBytes(folder.Locate("whole.safetensors")),
            File.ReadAllBytes(folder.Locate("stopped.safetensors")));
    }

    [Fact]
    public void An_actor_moves_without_jumps_and_stays_on_the_floor()
    {
        var dice = new Dice(1);
        var repertoire = new Repertoire([
            .. Captured.Clips("35_01", "143_18", "113_08").Append(Floorwork.Make(dice))
                .Select(clip => new SourceClip(clip))
        ]);
        var actor = new Actor(repertoire, dice);
        var before = actor.Next(1.0 / 60);
        List<double> gapsMeters = [];
        for (var frame = 0; frame < 60 * 120; frame++)
        {
            var pose = actor.Next(1.0 / 60);
            Near.Equal(before.Positions[0], pose.Positions[0], 0.07);
            gapsMeters.Add(
                Enum.GetValues<ContactPoint>().Min(point => point.Underside(pose, actor.Proportions).Y)
                    - actor.FloorMeters);
            before = pose;
        }

        Assert.InRange(gapsMeters.Average(Math.Abs), 0, 0.06);
    }
}
