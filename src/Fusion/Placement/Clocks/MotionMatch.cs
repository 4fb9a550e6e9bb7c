using System.Numerics.Tensors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Clocks;

/// <summary>
/// How well a camera's pictures match the poses from the IMUs, at every offset between their clocks. Each picture is
/// fitted with its own affine camera, so this needs no camera pose, and works for a hand-held one too.
/// </summary>
internal sealed class MotionMatch
{
    private const double StepSeconds = 0.04;
    private const int PictureCount = 160;

    // Beyond this, a skew between the clocks would blur the match.
    private const double LongestSeconds = 180;

    private static readonly int Reach = (int)Math.Ceiling((Limits.ClockOffsetSeconds + 0.5) / StepSeconds);

    private readonly double[] gains = new double[2 * Reach + 1];
    private readonly int[] counts = new int[2 * Reach + 1];

    /// <param name="motion">From the IMUs.</param>
    /// <param name="span">When that motion is known.</param>
    /// <param name="subjects">Those who wear IMUs.</param>
    /// <param name="camera">Its settings.</param>
    /// <param name="pictures">All that it took.</param>
    public MotionMatch(
        IMotionEstimate motion, TimeRange span, int[] subjects, CameraSettings camera, KeypointFrame[] pictures)
    {
        var occupied = Array.FindAll(pictures, picture => picture.People.Count > 0
            && picture.TimeSeconds > span.StartSeconds - Limits.ClockOffsetSeconds
            && picture.TimeSeconds < span.EndSeconds + Limits.ClockOffsetSeconds);
        var available = occupied.Count(picture => picture.TimeSeconds < occupied[0].TimeSeconds + LongestSeconds);
        var figures = new Dictionary<int, Figure[]>();
        var lastStep = (int)(span.DurationSeconds / StepSeconds);
        Figure[] FiguresAt(int step) =>
            figures.GetValueOrDefault(step)
                ?? (figures[step] = Array.ConvertAll(
                    subjects, subject => Figure.Of(motion, subject, span.StartSeconds + step * StepSeconds)));

        List<(int Own, int[] Steps, Sighting[] People, Figure[][] Figures)> chosen = [];
        var count = Math.Min(PictureCount, available);
        for (var index = 0; index < count; index++)
        {
            var picture = occupied[(int)((long)index * available / count)];
            var own = (int)Math.Round((picture.TimeSeconds - span.StartSeconds) / StepSeconds);
            var people = AffineFit.People(picture, camera);
            int[] steps = [.. Enumerable.Range(own - Reach, gains.Length).Where(step => step >= 0 && step <= lastStep)];
            if (people.Length > 0 && steps.Length > 0)
                chosen.Add((own, steps, people, Array.ConvertAll(steps, FiguresAt)));
        }

        var fits = new double[chosen.Count][];
        Parallel.For(0, chosen.Count, index => fits[index] = Fits(chosen[index].People, chosen[index].Figures));
        var pairings = chosen.Zip(fits).SelectMany(picture => picture.First.Steps.Zip(
            picture.Second, (step, fit) => (Step: step, Place: picture.First.Own - step + Reach, Fit: fit)));

        // Some poses, such as standing upright, fit most pictures well. That too must favour no offset.
        foreach (var pose in pairings.GroupBy(pairing => pairing.Step))
        {
            var usual = pose.Average(pairing => pairing.Fit);
            foreach (var (_, place, fit) in pose)
            {
                gains[place] += fit - usual;
                counts[place]++;
            }
        }
    }

    /// <summary>The offset that matches best: how much later the camera's stamps are.</summary>
    public double BestSeconds => BestWithin(new(-Reach * StepSeconds, Reach * StepSeconds));

    /// <summary>
    /// By how much the pictures fit better at this offset than at any at random, as a sum of logarithms.
    /// </summary>
    public double Gain(double offsetSeconds) => gains[PlaceOf(offsetSeconds)];

    /// <summary>How many pictures that is summed over.</summary>
    public int Overlap(double offsetSeconds) => counts[PlaceOf(offsetSeconds)];

    public double BestWithin(TimeRange offsets)
    {
        var first = PlaceOf(offsets.StartSeconds);
        var last = PlaceOf(offsets.EndSeconds);
        return (first + TensorPrimitives.IndexOfMax<double>(gains.AsSpan(first..(last + 1))) - Reach) * StepSeconds;
    }

    private static int PlaceOf(double offsetSeconds) =>
        Math.Clamp((int)Math.Round(offsetSeconds / StepSeconds) + Reach, 0, 2 * Reach);

    /// <summary>
    /// How much better than usual a picture's people fit at each offset. Bystanders add noise to that, but favour no
    /// offset.
    /// </summary>
    /// <param name="people">The picture's.</param>
    /// <param name="figures">By offset, then by subject.</param>
    private static double[] Fits(Sighting[] people, Figure[][] figures)
    {
        var fits = new double[figures.Length];
        for (var index = 0; index < fits.Length; index++)
        {
            foreach (var figure in figures[index])
            {
                foreach (var person in people)
                    fits[index] -= AffineFit.LogMisfit(figure, person);
            }
        }

        TensorPrimitives.Subtract(fits, fits.Average(), fits);
        return fits;
    }
}
