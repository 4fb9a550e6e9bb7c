using Microsoft.Win32.SafeHandles;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Priors.Motion.Network;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

internal static class PredictorCommands
{
    private const int MadeUpClips = 150;

    public static void WriteBatches(ClipFolders folders, int seed, int firstRound)
    {
        var clips = ClipLibrary.Load(
            folders, name => !HeldOut.IsOfUnseenActor(name) && !HeldOut.IsInTake(name), clip => new SourceClip(clip));
        var minutes = clips.SelectMany(clip => clip.Postures).CountBy(posture => posture)
            .Select(each => $"{each.Value / (60.0 * Clip.RateHz):F0} min {each.Key}");
        Console.Error.WriteLine(
            $"{clips.DistinctBy(clip => clip.Actor).Count()} actors: {string.Join(", ", minutes)}.");

        var dice = new Dice((ulong)seed);
        clips.AddRange(Enumerable.Range(0, MadeUpClips).Select(_ => new SourceClip(Floorwork.Make(dice))));

        // Unlike the console's stream, this one fails when the reader has gone.
        BatchStream.Write(
            new(clips), seed, firstRound, new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write));
    }

    public static void Evaluate(ClipFolders folders, string weightsPath)
    {
        using var file = File.OpenRead(weightsPath);
        var network = new MotionNetwork(new(file));
        var clips = ClipLibrary.Load(folders, HeldOut.IsOfUnseenActor, clip => clip);
        var evaluation = new Evaluation(clips);
        var six = Rig.Of(Rigs.Six);
        Console.WriteLine($"{clips.Sum(clip => clip.DurationSeconds) / 60:F0} minutes.\n{Tally.Header}");
        Console.WriteLine(evaluation.Score(new GaussianBaseline(PosePrior.Learned), six).Row("Gaussian prior"));
        Console.WriteLine(
            evaluation.Score(network, six, PredictionMode.Causal, hasAcceleration: false)
                .Row("causal, no acceleration"));
        Console.WriteLine(
            evaluation.Score(network, six, PredictionMode.Causal, remembers: false).Row("causal, no memory"));
        foreach (var rig in new[] { six, Rig.Of(Rigs.Seven), Rig.Of(Rigs.Eight), Rig.Of(Rigs.Thirteen), Rig.ThreeInVr })
        {
            Console.WriteLine(evaluation.Score(network, rig, PredictionMode.Causal).Row("causal"));
            Console.WriteLine(evaluation.Score(network, rig, PredictionMode.Centered).Row("two-sided"));
        }
    }
}
