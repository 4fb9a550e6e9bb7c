using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// What is believed of the constants before any data, which of them are estimated, and how fast they wander.
/// </summary>
internal sealed partial class ConstantPriors
{
    private const double AccelerationDelaySeconds = 0.015;

    // How far a heading wanders in a second, and its rate. A magnetic one shifts a little from place to place in a
    // room.
    private const double MagneticWanderRadians = 0.05 * Degree;
    private const double FreeWanderRadians = 0.2 * Degree;
    private const double RateWanderRadiansPerSecond = 0.05 * Degree / 60;

    private const double BodyRepeatsPerSecond = 0.2;

    // For constants that the data must be free to set. It only keeps them from creeping off over hours.
    private const double SeldomRepeatsPerSecond = 0.03;

    private readonly ConstantPrior[] initial;

    public ConstantPriors(ConstantLayout layout, TrackingMethod method)
    {
        Layout = layout;
        var session = layout.Session;
        initial =
        [
            .. Enumerable.Range(0, layout.Count)
                .Select(constant => new ConstantPrior(constant, 0, ConstantPrior.Fixed)),
        ];
        IsEstimated = new bool[layout.Count];
        WanderPerSecond = new double[layout.Count];
        LargestStep = new double[layout.Count];
        RepeatsPerSecond = new double[layout.Count];
        UnseenRepeatsPerSecond = new double[layout.Count];
        var isFull = method.IsFull();
        var isCalibrated = method.UsesCameras();
        foreach (var (index, imu) in session.Imus.Index())
        {
            var places = ConstantLayout.Imu(index);
            var drifts = imu.Heading == HeadingKind.Free;
            Set(isCalibrated, largestStep: 0.4, new ConstantPrior(places.Heading, 0, 1));
            Set(isFull && drifts, largestStep: 1, new ConstantPrior(places.HeadingRate, 0, 4 * Degree / 60));
            Set(isCalibrated, largestStep: 0.4, ConstantPrior.Of(places.Mounting, default, 1));
            if (imu.SubjectIndex is { } subject)
            {
                Set(
                    isFull,
                    largestStep: 0.1,
                    LeverArm(places.LeverArm, imu.Segment, session.Subjects[subject].InitialProportions()));
            }

            Array.Fill(RepeatsPerSecond, BodyRepeatsPerSecond, places.LeverArm, 3);

            // A sensor on the front of a leg would have the bone turned towards it, and with it the knee's angle.
            if (imu.Segment is >= Segment.LeftThigh and <= Segment.RightShank)
                RepeatsPerSecond[places.LeverArm + 2] = SeldomRepeatsPerSecond;
            Set(isFull, largestStep: 0.02, new ConstantPrior(places.AccelerationDelay, 0, AccelerationDelaySeconds));
            WanderPerSecond[places.Heading] = isFull
                ? Math.Pow(drifts ? FreeWanderRadians : MagneticWanderRadians, 2)
                : 0;
            WanderPerSecond[places.HeadingRate] = isFull && drifts ? Math.Pow(RateWanderRadiansPerSecond, 2) : 0;
        }

        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            Set(isCalibrated, largestStep: 0.4, new ConstantPrior(layout.Subject(subject).Facing, 0, Degree));
            SetBody(subject, isFull);
        }

        foreach (var (index, camera) in session.Cameras.Index())
        {
            var places = layout.Camera(index);
            var isPosed = isCalibrated && camera.Motion == CameraMotion.Static;
            Set(
                isPosed,
                largestStep: 0.3,
                ConstantPrior.Of(places.Rotation, camera.Pose?.WorldFromCamera.Log() ?? default, 0.1 * Degree));
            Set(isPosed, largestStep: 1, ConstantPrior.Of(places.Position, camera.Pose?.Position ?? default, 0.003));

            // With no IMU, the first camera is the clock.
            var hasClock = session.Imus.Count > 0 || index > 0;
            var delay = session.Imus.Count > 0
                ? new ConstantPrior(places.Delay, 0.03, 0.08)
                : new ConstantPrior(places.Delay, 0, 0.02);
            Set(isCalibrated && hasClock, largestStep: 0.05, delay);
            Set(isFull && hasClock, largestStep: 1, new ConstantPrior(places.Skew, 0, 1e-4));
            Set(isCalibrated && camera.Lens is null, largestStep: 0.2, new ConstantPrior(places.Focal, 0, 0.3));
        }
    }

    public ConstantLayout Layout { get; }
    public IReadOnlyList<ConstantPrior> Initial => initial;
    public bool[] IsEstimated { get; }

    /// <summary>The variance that each constant gains in a second.</summary>
    public double[] WanderPerSecond { get; }

    /// <summary>
    /// How often each second a constant's prior counts again. Optimising the frames, instead of integrating over them,
    /// drops the determinant that makes flexibility cost something: a keypoint far off its bone can soak up noise with
    /// a twist, and a smaller body accelerates less. Those pulls grow with the take, so what holds against them must
    /// grow too.
    /// </summary>
    public double[] RepeatsPerSecond { get; }

    /// <summary>
    /// Likewise while no camera sees a chain, for what a camera observes well and accelerations alone hardly at all.
    /// </summary>
    public double[] UnseenRepeatsPerSecond { get; }

    /// <summary>How far each constant may move on one linearisation.</summary>
    public double[] LargestStep { get; }

    public Constants InitialConstants(double referenceSeconds)
    {
        var constants = new Constants(Layout).At(referenceSeconds);
        constants.Apply(initial);
        return constants;
    }

    /// <summary>Which constants a chain's residuals can touch, in rising order.</summary>
    public int[] EstimatedBy(Chain chain) =>
    [
        .. chain.Imus.SelectMany(imu => Enumerable.Range(ConstantLayout.Imu(imu.Index).Start, ImuConstants.Size))
            .Concat(
                chain.People.SelectMany(
                    person => Enumerable.Range(Layout.Subject(person.Owner).Start, SubjectConstants.Size)))
            .Concat(Enumerable.Range(Layout.Camera(0).Start, Layout.Session.Cameras.Count * CameraConstants.Size))
            .Where(constant => IsEstimated[constant])
            .Order(),
    ];

    /// <summary>
    /// A sensor sits on the skin somewhere along its bone; those on the trunk and head sit further from the joint.
    /// </summary>
    private static ConstantPrior[] LeverArm(int first, Segment segment, Proportions proportions)
    {
        var bone = segment.Bone();
        var child =
            Skeleton.Joints.First(joint => Skeleton.Parents[(int)joint] == (int)bone || joint == Joint.RightHand);

        // A forearm's is mostly worn like a watch.
        var along = segment is Segment.LeftForearm or Segment.RightForearm ? 0.7 : 0.55;
        return segment switch
        {
            Segment.Pelvis => ConstantPrior.Of(first, new(0, 0.02, -0.03), 0.08),
            Segment.Chest or Segment.Head => ConstantPrior.Of(first, new(0, 0.07, 0), 0.08),
            _ => ConstantPrior.Of(
                first, proportions[child] * along, Deviations.ByAxis(bone, 0.045, 0.25 * proportions[child].Length)),
        };
    }

    private void Set(bool isEstimated, double largestStep, params ReadOnlySpan<ConstantPrior> priors)
    {
        foreach (var prior in priors)
        {
            initial[prior.Constant] = isEstimated ? prior : prior with { Deviation = ConstantPrior.Fixed };
            IsEstimated[prior.Constant] = isEstimated;
            LargestStep[prior.Constant] = largestStep;
        }
    }
}

internal static class Restarts
{
    /// <summary>Sets constants to their new priors' means.</summary>
    public static void Apply(this Constants constants, IEnumerable<ConstantPrior> restarts)
    {
        foreach (var restart in restarts)
            constants.Values[restart.Constant] = restart.Mean;
        constants.Decode();
    }
}
