using System.Numerics.Tensors;
using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Placement.Clocks;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// Finds whether a camera's pictures are mirrored, or stamped at the wrong rate, by matching them with the figures that
/// the IMUs give.
/// </summary>
internal sealed class PictureSearch
{
    private const double StepSeconds = 0.04;
    private const double LongestSeconds = 90;
    private const int PictureCount = 64;
    private const int FewestPictures = 16;
    private const double LeastSlowness = 1.0 / 4;
    private const double LargestSlowness = 16;

    // Two rates that lie within this of each other by the last picture are the same.
    private const double SameSeconds = 0.12;

    private static readonly double[] UsualDelaysSeconds = [0, 0.05, 0.12, 0.25];
    private static readonly double[] FrameRatesHz = [15, 20, 24, 25, 30, 48, 50, 60, 90, 100, 120, 240];

    private readonly IMotionEstimate motion;
    private readonly int[] subjects;
    private readonly TimeRange span;
    private readonly DiagnosisOptions options;
    private readonly double[] stamps;

    // As they are and mirrored, then by picture.
    private readonly Sighting[][][] people;

    /// <param name="subjects">Those who wear IMUs.</param>
    public PictureSearch(
        IMotionEstimate motion,
        int[] subjects,
        TimeRange span,
        CameraSettings camera,
        KeypointFrame[] pictures,
        DiagnosisOptions options)
    {
        this.motion = motion;
        this.subjects = subjects;
        this.span = span with { EndSeconds = Math.Min(span.EndSeconds, span.StartSeconds + LongestSeconds) };
        this.options = options;
        var early = Array.FindAll(
            pictures, picture => picture.People.Count > 0 && picture.TimeSeconds < span.StartSeconds + LongestSeconds);
        var count = Math.Min(PictureCount, early.Length);
        var chosen = Enumerable.Range(0, count).Select(index => early[index * early.Length / count])
            .Where(picture => AffineFit.People(picture, camera).Length > 0).ToArray();
        stamps = Array.ConvertAll(chosen, picture => picture.TimeSeconds);
        Sighting[][] People(bool isMirrored) =>
            Array.ConvertAll(
                chosen, picture => AffineFit.People(new PictureSetup(isMirrored).Apply(picture, camera), camera));
        people = [People(isMirrored: false), People(isMirrored: true)];
    }

    /// <summary>
    /// It changes nothing where the pictures match as they are, or would with a mere offset, or match in no way.
    /// </summary>
    public PictureSetup Run(ParallelOptions parallel)
    {
        if (stamps.Length < FewestPictures)
            return new();
        var plain = UsualDelaysSeconds.Min(delay => Misfit(0, stamp => stamp - delay));
        var mirrored = UsualDelaysSeconds.Min(delay => Misfit(1, stamp => stamp - delay));
        // Left and right are only told apart at the right instants, so this shows that the timing is right too.
        if (plain < options.ClearPictureShare * mirrored)
            return new();

        var figures = Enumerable.Range(0, (int)(span.DurationSeconds / StepSeconds))
            .Select(step => FiguresAt(span.StartSeconds + step * StepSeconds))
            .ToArray();
        var lines = new (Line AnyRate, Line SameRate)[people.Length];
        Parallel.For(0, people.Length, parallel, side => lines[side] = BestLines(side, figures));
        double Of(Line line, Func<double, double> reorder) =>
            Misfit(line.Side, stamp =>
                span.StartSeconds + line.StartSeconds + (reorder(stamp) - stamps[0]) / line.Slowness);

        // A reading can fit better for a reason that has nothing to do with the motion, such as a limb that the IMUs
        // have wrong. That gain is still there with the pictures played backwards.
        double Backwards(Line line) => Of(line, stamp => stamps[0] + stamps[^1] - stamp);

        // The simplest reading stands, unless one that supposes more is clearly better.
        var asStamped = new Line(0, 1, stamps[0] - span.StartSeconds, Votes: 0);
        var best = asStamped;
        var bestMisfit = plain;
        Line[] searched = [lines[0].SameRate, lines[1].SameRate, lines[0].AnyRate, lines[1].AnyRate];
        var rivals =
            searched.Select(line => (line, Of(line, stamp => stamp))).Prepend((asStamped with { Side = 1 }, mirrored));
        foreach (var (rival, misfit) in rivals)
        {
            if (misfit >= options.ClearPictureShare * bestMisfit * Math.Min(1, Backwards(rival) / Backwards(best)))
                continue;
            best = rival;
            bestMisfit = misfit;
        }

        return new(best.Side == 1, best.Slowness, stamps[0], span.StartSeconds + best.StartSeconds);
    }

    /// <summary>
    /// The keypoints that the detector makes up, as it does for legs behind a desk. They fit a limb as its sensors have
    /// it no better than they fit it as it was at other times, while the other limbs do.
    /// </summary>
    /// <param name="measured">The bones that carry sensors, on the first of the subjects.</param>
    public Landmark[] FindInvented(PictureSetup setup, BoneSet measured)
    {
        var side = setup.IsMirrored ? 1 : 0;
        var inside = stamps.Select(setup.Restamp).Index().Where(time => span.Contains(time.Item)).ToList();
        if (subjects.Length > 1 || inside.Count < FewestPictures)
            return [];

        var figures = inside.ConvertAll(time => FiguresAt(time.Item)[0]);
        double Share(Landmark root)
        {
            var shuffled = figures
                .Select(
                    (figure, index) => WithLimbsOf(figure, figures[(index + figures.Count / 2) % figures.Count], root))
                .ToList();
            var end = (int)root + 4;
            var movedMeters =
                figures.Zip(shuffled, (own, other) => (own.FromPelvis[end] - other.FromPelvis[end]).Length).Average();
            double Mean(List<Figure> some) =>
                Math.Exp(inside.Zip(some, (time, figure) => LogMisfit(side, time.Index, [figure])).Average());
            var isMeasured = measured.Has((root + 2).Bone()) && measured.Has((root + 3).Bone());
            if (!isMeasured || movedMeters <= options.MovingLimbMeters)
                return double.NaN;

            // A limb that the detector leaves out changes no fit at all.
            var share = Mean(figures) / Mean(shuffled);
            return share == 1 ? double.NaN : share;
        }

        var arms = Share(Landmark.LeftShoulder);
        var legs = Share(Landmark.LeftHip);
        return legs > options.InventedShare && arms < options.ClearPictureShare
            ? [.. Enum.GetValues<Landmark>().Where(landmark => landmark >= Landmark.LeftKnee)]
            : arms > options.InventedShare && legs < options.ClearPictureShare
                ?
                [
                    .. Enum.GetValues<Landmark>()
                        .Where(landmark => landmark is >= Landmark.LeftElbow and <= Landmark.RightWrist),
                ]
            : [];
    }

    /// <summary>
    /// Hangs another figure's arms or legs on this one. Landmarks alternate between left and right down each limb.
    /// </summary>
    private static Figure WithLimbsOf(Figure figure, Figure other, Landmark leftRoot)
    {
        var points = (Vector3D[])figure.FromPelvis.Clone();
        for (var point = (int)leftRoot + 2; point < (int)leftRoot + 6; point++)
        {
            var root = (int)leftRoot + (point - (int)leftRoot) % 2;
            points[point] = figure.FromPelvis[root] + other.FromPelvis[point] - other.FromPelvis[root];
        }

        return new(figure.Pelvis, points);
    }

    private Figure[] FiguresAt(double timeSeconds) =>
        Array.ConvertAll(subjects, subject => Figure.Of(motion, subject, timeSeconds));

    private double LogMisfit(int side, int picture, Figure[] figures)
    {
        var least = 0.0;
        foreach (var figure in figures)
        {
            foreach (var person in people[side][picture])
                least = Math.Min(least, AffineFit.LogMisfit(figure, person));
        }

        return least;
    }

    /// <summary>
    /// The geometric mean of the share that is left unexplained, over the pictures that fall within the take.
    /// </summary>
    private double Misfit(int side, Func<double, double> shownSeconds)
    {
        var inside = stamps.Select(shownSeconds).Index().Where(time => span.Contains(time.Item)).ToList();
        return inside.Count < FewestPictures
            ? 1
            : Math.Exp(inside.Average(time => LogMisfit(side, time.Index, FiguresAt(time.Item))));
    }

    /// <summary>
    /// A Hough transform: each picture votes, by how well it fits at each instant, for the lines from stamps to
    /// instants.
    /// </summary>
    private (Line AnyRate, Line SameRate) BestLines(int side, Figure[][] figures)
    {
        var votes = new float[stamps.Length][];
        for (var picture = 0; picture < stamps.Length; picture++)
        {
            votes[picture] = Array.ConvertAll(figures, own => (float)-LogMisfit(side, picture, own));
            TensorPrimitives.Subtract(votes[picture], votes[picture].Average(), votes[picture]);
        }

        var reach = (int)(Limits.ClockOffsetSeconds / StepSeconds);
        var sums = new float[2 * reach + figures.Length];
        Line Best(double slowness)
        {
            Array.Clear(sums);
            for (var picture = 0; picture < stamps.Length; picture++)
            {
                // Place p stands for a first picture at step p - reach, which puts this one at step p - reach + later.
                var first = reach - (int)Math.Round((stamps[picture] - stamps[0]) / slowness / StepSeconds);
                var own = votes[picture].AsSpan(Math.Min(figures.Length, Math.Max(0, -first)));
                var target = sums.AsSpan(Math.Max(0, first), own.Length);
                TensorPrimitives.Add(target, own, target);
            }

            var place = TensorPrimitives.IndexOfMax<float>(sums);
            return new(side, slowness, (place - reach) * StepSeconds, sums[place]);
        }

        var durationSeconds = stamps[^1] - stamps[0];
        var best = Best(1);
        for (var slowness = LeastSlowness;
            slowness < LargestSlowness;
            slowness *= 1 + StepSeconds / Math.Min(span.DurationSeconds, durationSeconds / slowness))
        {
            best = Best(slowness) is var line && line.Votes > best.Votes ? line : best;
        }

        // A wrong rate is nearly always one frame rate taken for another, which is more exact than the search.
        var usual = FrameRatesHz.SelectMany(_ => FrameRatesHz, (one, other) => one / other)
            .MinBy(ratio => Math.Abs(ratio - best.Slowness));
        return (Math.Abs(durationSeconds / usual - durationSeconds / best.Slowness) < SameSeconds
            ? Best(usual)
            : best, Best(1));
    }

    /// <param name="StartSeconds">When the first picture was taken, counted from the take's start.</param>
    private readonly record struct Line(int Side, double Slowness, double StartSeconds, double Votes);
}
