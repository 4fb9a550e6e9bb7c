using System.Numerics;
using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// Finds and follows a magnetic disturbance near the floor, where steel turns north differently at every step.
/// </summary>
/// <remarks>
/// The sensors on both sides of a knee or an ankle must agree on its acceleration, which gives the turn between their
/// norths within about a second. The rival of one turn for the whole take is a turn that keeps changing. If that
/// explains clearly more, each shank is turned to its thigh's north and each foot to its shank's.
/// </remarks>
internal sealed class NorthDiagnosis
{
    private readonly Take take;
    private readonly DiagnosisOptions options;
    private readonly FrameTimes times;

    // By joint, and then by frame: the turn from the lower sensor's north to the upper one's.
    private readonly List<double[]> turnsRadians = [];

    public NorthDiagnosis(Take take, DiagnosisOptions options)
    {
        this.take = take;
        this.options = options;
        times = Stretch.TimesOf(take.Span());
        for (var subject = 0; subject < take.Session.Subjects.Count; subject++)
            Examine(subject);
    }

    /// <summary>Those whose lower sensor is disturbed, the knees first.</summary>
    public List<LegJoint> Joints { get; } = [];

    public IEnumerable<Finding> Findings
    {
        get
        {
            if (Joints.Count == 0)
                yield break;
            var names = string.Join(", ", Joints.Select(joint => take.Session.Imus[joint.Lower].Id));
            var cause = $"North keeps shifting for {names}: there is a magnetic disturbance near the floor.";
            const string Remedy = "move away from steel, or switch the magnetometers off and set heading = \"free\".";
            yield return options.Repairs
                ? new(Verdict.Good, $"{cause} They were turned back by their neighbours. To be rid of it, {Remedy}")
                : SetupNotes.Mistake(cause, Remedy, isMended: false);
        }
    }

    /// <summary>Its acceleration is in its own axes, and so turns with it.</summary>
    public static ImuSample Turn(in ImuSample sample, double radians) =>
        new(sample.TimeSeconds, Rotation.AboutZ(radians) * sample.ZUpFromSensor, sample.SpecificForce);

    public Take Mended()
    {
        if (!options.Repairs || Joints.Count == 0)
            return take;
        var samples = take.ImuSamples.ToArray();
        var totals = new Dictionary<int, double[]>();
        foreach (var (joint, own) in Joints.Zip(turnsRadians))
        {
            var total = totals[joint.Lower] =
                totals.TryGetValue(joint.Upper, out var above) ? [.. own.Zip(above, (a, b) => a + b)] : own;
            samples[joint.Lower] = Array.ConvertAll(samples[joint.Lower], sample =>
            {
                var (before, after, fraction) = times.Around(sample.TimeSeconds);
                return Turn(sample, total[before] + fraction * Angles.Wrap(total[after] - total[before]));
            });
        }

        return take with { ImuSamples = samples };
    }

    private void Examine(int subject)
    {
        var pairs = LegJoint.Pairs(take.Session, subject).ToList();
        var motions = pairs.SelectMany(pair => new[] { pair.Upper, pair.Lower }).Distinct()
            .ToDictionary(imu => imu, imu => SensorMotion.Of(new(take.ImuSamples[imu]), [times]));
        var windowCount = Math.Max(1, (int)Math.Round(times.Count * times.StepSeconds / options.DisturbanceSeconds));
        var sums = new (double Power, double Steady, double Shifting)[windowCount];
        List<(LegJoint Joint, double[] Radians)> found = [];
        foreach (var (upper, lower) in pairs)
        {
            var fit = JointFit.Of(motions[upper], motions[lower]);
            var frames = motions[upper].Frames
                .Zip(motions[lower].Frames, (a, b) =>
                    a is { } above && b is { } below ? fit.Compare(above, below) : default)
                .ToArray();
            var radians = Follow(Array.ConvertAll(frames, frame => frame.Product), fit.HeadingRadians);
            found.Add((new(upper, lower, fit), radians));
            foreach (var (index, (product, power)) in frames.Index())
            {
                ref var sum = ref sums[(long)index * windowCount / frames.Length];
                sum.Power += power;
                sum.Steady += power - product.Magnitude * Math.Cos(product.Phase - fit.HeadingRadians);
                sum.Shifting += power - product.Magnitude * Math.Cos(product.Phase - radians[index]);
            }
        }

        // Legs that rest, or whose sensors disagree for another reason, show nothing.
        var leastPower = options.StillSquaredAcceleration * pairs.Count * times.Count / windowCount;
        if (!Array.Exists(sums, sum => sum.Power > leastPower && sum.Shifting < options.DisturbedShare * sum.Steady
            && sum.Shifting < options.LegSuspectShare * sum.Power))
        {
            return;
        }

        Joints.AddRange(found.Select(each => each.Joint));
        turnsRadians.AddRange(found.Select(each => each.Radians));
    }

    /// <summary>The angle of the products' mean around each frame. Where all rests, it is the usual one.</summary>
    private double[] Follow(Complex[] products, double usualRadians)
    {
        var share = 1 - Math.Exp(-times.StepSeconds / options.NorthSeconds);
        for (var pass = 0; pass < 4; pass++)
        {
            var mean = Complex.Zero;
            foreach (ref var product in products.AsSpan())
                product = mean += share * (product - mean);
            Array.Reverse(products);
        }

        var resting = Complex.FromPolarCoordinates(options.StillSquaredAcceleration / 4, usualRadians);
        return Array.ConvertAll(products, product => (product + resting).Phase);
    }
}
