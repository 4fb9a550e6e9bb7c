using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion.Network;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// How bodies move: what the motion predictor expects from the IMUs' recent readings, and smoothness.
/// </summary>
internal sealed class MotionModule : IModule
{
    // The predicted bones that usual rigs leave bare, and that move the limbs most.
    private static readonly Joint[] BiasedBones =
    [
        Joint.Spine3, Joint.LeftShoulder, Joint.RightShoulder, Joint.LeftElbow, Joint.RightElbow,
        Joint.LeftHip, Joint.RightHip, Joint.LeftAnkle, Joint.RightAnkle,
    ];

    private readonly MotionOptions options;

    // By subject and joint: the place of the radians, in the bone's frame, by which they differ from the predictor.
    private readonly int?[][] biases;

    public MotionModule(ConstantLayout layout, MotionOptions options)
    {
        this.options = options;
        int? AddBias(int subject, Joint bone)
        {
            var measured = layout.Session.WornBones(subject);
            if (layout.Calibration != SelfCalibration.Full || measured.IsEmpty || measured.Has(bone)
                || !BiasedBones.Contains(bone))
            {
                return null;
            }
            var prior = Gaussian.Of(default, options.PredictionBiasRadians);
            return layout.Add(new(layout.Subject(subject), $"predictor's bias at {bone}", prior)
            {
                IsEstimated = true,
                LargestStep = 0.3,
                UnseenRepeatsPerSecond = options.BiasRepeatsPerSecond,
            });
        }

        biases =
        [
            .. layout.Session.Subjects.Select(
                (_, subject) => Skeleton.Joints.Select(bone => AddBias(subject, bone)).ToArray()),
        ];
    }

    /// <summary>Puts empty memories into new evidence.</summary>
    public static void AddMemories(Evidence evidence) =>
        evidence.Slots.Add(Array.ConvertAll(evidence.Starts, _ => new MotionMemory(MotionNetwork.Learned)));

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new MotionWindow(chain, stepSeconds, use, options, biases);
}
