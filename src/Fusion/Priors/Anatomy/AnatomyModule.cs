using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>The places of the constants that describe how one subject carries themselves.</summary>
/// <param name="Habit">
/// Their habitual posture, in standard deviations along <see cref="PoseModel"/>'s directions.
/// </param>
/// <param name="CollarGains">
/// Radians by which the collars turn forwards, then upwards, for each unit that the arms point that way.
/// </param>
/// <param name="CollarOffsets">Radians by which they are turned forwards, then upwards, with the arms hanging.</param>
internal sealed record PostureConstants(int Habit, int CollarGains, int CollarOffsets);

/// <summary>
/// The poses that bodies take: the usual ones, the limits of joints, the collars, and the calibration pose.
/// </summary>
internal sealed class AnatomyModule : IModule
{
    private readonly AnatomyOptions options;
    private readonly bool estimatesBody;
    private readonly PostureConstants[] postures;

    public AnatomyModule(ConstantLayout layout, AnatomyOptions options)
    {
        this.options = options;
        estimatesBody = layout.Calibration == SelfCalibration.Full;
        int Add(int subject, string name, int count, Gaussian prior, double largestStep) =>
            layout.Add(
                new(layout.Subject(subject), name, [.. Enumerable.Repeat(prior, count)])
                {
                    IsEstimated = estimatesBody,
                    LargestStep = largestStep,
                });

        var gain = new Gaussian(options.CollarGain, options.CollarGainDeviation, options.CollarRepeatsPerSecond);
        var offset = new Gaussian(0, options.CollarOffsetRadians, options.CollarRepeatsPerSecond);
        postures =
        [
            .. layout.Session.Subjects.Select((_, subject) => new PostureConstants(
                Add(subject, "habitual posture", PoseModel.HabitCount, new(0, 1), largestStep: 10),
                Add(subject, "collars' gains", 2, gain, largestStep: 0.3),
                Add(subject, "collars' offsets", 2, offset, largestStep: 0.3))),
        ];
    }

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use)
    {
        List<IFactor> factors =
        [
            new PosePriorFactor(chain, stepSeconds, use, options, postures),
            new CollarFactor(chain, stepSeconds, options, postures),
            new CalibrationPoseFactor(chain, stepSeconds, options),
        ];
        if (options.UsesJointLimits)
            factors.Add(new JointLimitFactor(chain, stepSeconds, use, options));
        if (estimatesBody && use == FrameUse.Calibration)
            factors.Add(new TrunkLengthFactor(chain, stepSeconds, options));
        return new AnatomyWindow(factors);
    }

    private sealed record AnatomyWindow(IEnumerable<IFactor> Factors) : IWindowModule;
}
