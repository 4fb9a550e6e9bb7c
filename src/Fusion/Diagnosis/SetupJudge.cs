using VipLive.Fusion.Calibration;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Diagnosis;

/// <param name="UnexplainedShares">
/// By IMU: how much of its squared acceleration the solved motion leaves unexplained.
/// </param>
internal sealed record Judgement(Setup Setup, double Cost, double[] UnexplainedShares);

/// <summary>Says what an explanation costs, by the same energy that tracks. Any thread may ask.</summary>
internal sealed class SetupJudge
{
    // In m²/s⁴. A sensor that hardly accelerates leaves most of that little unexplained, through no fault of its own.
    private const double NoiseSquaredAcceleration = 3;

    private readonly Excerpt excerpt;
    private readonly EstimatorOptions options;
    private readonly double[] squaredAccelerations;

    public SetupJudge(Excerpt excerpt, EstimatorOptions usual)
    {
        this.excerpt = excerpt;

        // A wrong explanation must not get to excuse itself by calling the sensors noisy, or the subject odd.
        options = usual with
        {
            Calibration = usual.Calibration with { LeastNoiseScale = 1, LargestNoiseScale = 1, StartIterations = 3 },
            Motion = usual.Motion with
            {
                CalibratingPredictionWidening = usual.Diagnosis.PredictionWidening,
                PredictionBiasRadians = usual.Diagnosis.PredictionBiasRadians,
            },
        };
        squaredAccelerations =
        [
            .. excerpt.Take.ImuSamples.Select(
                samples => SensorMotion.Of(new(samples), excerpt.Snippets).MeanSquaredAcceleration),
        ];
    }

    /// <summary>With the sensors taken as the pose calibrates them. It is quick.</summary>
    public Judgement Try(Setup setup)
    {
        var (problem, calibrator) = Start(setup, excerpt.Snippets);
        var fits = calibrator.Stretches.ConvertAll(stretch => stretch.FirstFits[0]);
        double Share(double squared, int imu) =>
            (FitTotals.Mean(fits, problem.Layout.Imu(imu).SquaredAccelerationFit) ?? 0)
                / (squared + NoiseSquaredAcceleration);
        return new(setup, Total(calibrator), [.. squaredAccelerations.Select(Share)]);
    }

    /// <summary>The same on the liveliest moment alone, which is enough to drop most rivals.</summary>
    public double Glance(Setup setup) => Total(Start(setup, [excerpt.Liveliest]).Calibrator);

    /// <summary>
    /// After self-calibration has done its best, and with what that has cost in the constants' priors.
    /// </summary>
    public double Calibrated(Setup setup)
    {
        var held = excerpt.Pose.Times;
        FrameTimes[] hold = excerpt.Pose.IsRough
            ? []
            :
            [
                Stretch.TimesOf(
                    held with
                    {
                        StartSeconds = Math.Max(held.StartSeconds, held.EndSeconds - options.Diagnosis.SnippetSeconds),
                    }),
            ];
        var (problem, calibrator) =
            Start(setup, [.. excerpt.Snippets.Concat(hold).OrderBy(times => times.StartSeconds)]);
        var first = calibrator.Stretches[0];
        var priorCost = 0.0;
        for (var round = 0; round <= options.Diagnosis.CalibrationRounds; round++)
        {
            // A round solves the frames for the constants that it finds, and then moves those.
            priorCost = problem.Layout.Priors
                .Select(prior => first.Restarts.GetValueOrDefault(prior.Constant, prior))
                .Sum(prior => Math.Pow((first.Constants.Values[prior.Constant] - prior.Mean) / prior.Deviation, 2) / 2);
            if (calibrator.Improve(calibrator.Stretches, frameIterations: 2) is null)
                return double.PositiveInfinity;
        }

        return Total(calibrator) + priorCost;
    }

    private static double Total(Calibrator calibrator) =>
        calibrator.Stretches.Sum(stretch => stretch.Costs[0]) is var cost && double.IsFinite(cost)
            ? cost
            : double.PositiveInfinity;

    private (Problem Problem, Calibrator Calibrator) Start(Setup setup, FrameTimes[] times)
    {
        var take = setup.Apply(excerpt.Take);
        var problem = new Problem(take.Session, options);
        var evidence = problem.CreateEvidence(take);
        var poseStart = new PoseStart(problem);
        var held = excerpt.Pose.Times;
        evidence.Starts[0] = poseStart.Describe(0, evidence.Imus, excerpt.Pose, default);
        ConstantPrior[] priors =
        [
            poseStart.Facing(0, evidence.Imus, held),
            .. setup.Sensors.SelectMany((_, imu) => poseStart.Sensor(imu, evidence.Imus, held)),
        ];
        var constants = new Constants(problem.Layout, held.StartSeconds);
        var calibrator =
            new Calibrator(problem, options.Diagnosis.SnippetSeconds, new() { MaxDegreeOfParallelism = 1 });
        calibrator.Append(times, evidence, constants, priors, body => Standing.Body(constants, body));
        return (problem, calibrator);
    }
}
