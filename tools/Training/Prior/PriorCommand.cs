using System.Text.Json;
using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Prior;

internal static class PriorCommand
{
    public static void Run(string clipFolder, string outputPath)
    {
        var clips = ClipLibrary.Load(clipFolder);
        Console.WriteLine($"{clips.Count} clean pieces, {clips.Sum(clip => clip.DurationSeconds):F0} s in all.");
        var prior = PriorLearner.Learn(clips);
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
