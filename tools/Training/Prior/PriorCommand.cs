using System.Text.Json;
using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Prior;

internal static class PriorCommand
{
    public static void Run(ClipFolders folders, string outputPath)
    {
        var pieces = ClipLibrary.Load(folders, name => !HeldOut.IsOfUnseenActor(name), PoseTrack.Of);
        Console.WriteLine($"{pieces.Count} clean pieces.");
        var prior = PriorLearner.Learn([.. pieces.SelectMany(tracks => tracks)]);
        var json = JsonSerializer.Serialize(prior, PosePriorJson.Default.PosePrior);
        File.WriteAllText(outputPath, json.Replace(",\"", ",\n\"", StringComparison.Ordinal) + "\n");

        Console.WriteLine("In degrees:          mean  spread   habit   lower   upper      /s     /s²");
        for (var index = 0; index < PosePrior.Dimension; index++)
        {
            var diagonal = index * (PosePrior.Dimension + 1);
            double[] figures =
            [
                prior.Mean[index], Math.Sqrt(prior.Covariance[diagonal]), Math.Sqrt(prior.ClipMeanCovariance[diagonal]),
                prior.Lower[index], prior.Upper[index], prior.SpeedRms[index], prior.AccelerationRms[index],
            ];
            var columns = string.Concat(figures.Select(radians => $"{double.RadiansToDegrees(radians),8:F1}"));
            Console.WriteLine($"{PosePrior.Joints[index / 3].Name(),-15} {"xyz"[index % 3]}{columns}");
        }
    }
}
