using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Prior;

namespace VipLive.Training.Predictor;

internal static class PredictorCommands
{
    private const int Reports = 8;

    public static void Train(string clipFolder, string outputPath, int stepCount)
    {
        var clips = ClipLibrary.Load(clipFolder).ToLookup(clip => HeldOut.Contains(clip.Name));
        double Seconds(bool isHeldOut) => clips[isHeldOut].Sum(clip => clip.DurationSeconds);
        Console.WriteLine($"Training on {Seconds(false):F0} s, with {Seconds(true):F0} s held out.");
        var trainer = new PredictorTrainer([.. clips[false]]);
        var seen = new Evaluation(clips[false].Where((_, index) => index % 10 == 0));
        var unseen = new Evaluation(clips[true]);
        Console.WriteLine(Tally.Header);
        for (var step = 0; step < stepCount; step++)
        {
            trainer.Step(step, stepCount);
            if ((step + 1) % Math.Max(stepCount / Reports, 1) != 0)
                continue;
            var when = $"step {step + 1}, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU";
            Console.WriteLine(seen.Score(trainer.Network, Rigs.Six, PredictionMode.Centered).Row($"trained on, {when}"));
            Console.WriteLine(unseen.Score(trainer.Network, Rigs.Six, PredictionMode.Centered).Row($"  held out, {when}"));
        }

        trainer.Network.Write(File.Create(outputPath));
    }

    public static void Evaluate(string clipFolder, string weightsPath)
    {
        var network = Perceptron.Read(File.OpenRead(weightsPath));
        var clips = ClipLibrary.Load(clipFolder).ToLookup(clip => HeldOut.Contains(clip.Name));
        var evaluation = new Evaluation(clips[true]);
        var baseline = new GaussianBaseline(PriorLearner.Learn([.. clips[false]]));
        Console.WriteLine(Tally.Header);
        Console.WriteLine(evaluation.Score(baseline, Rigs.Six).Row("Gaussian prior"));
        Console.WriteLine(evaluation.Score(network, Rigs.Six, PredictionMode.Causal, hasAcceleration: false)
            .Row("causal, no acceleration"));
        foreach (var rig in new[] { Rigs.Six, Rigs.Five, Rigs.Seven, Rigs.Eight, Rigs.Thirteen })
        {
            Console.WriteLine(evaluation.Score(network, rig, PredictionMode.Causal).Row("causal"));
            Console.WriteLine(evaluation.Score(network, rig, PredictionMode.Centered).Row("centred"));
        }
    }
}
