using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>The places of one IMU's constants, with its groups of noise and its figures of fit.</summary>
internal sealed class ImuConstants
{
    public ImuConstants(ConstantLayout layout, ImuSettings imu, InertialOptions options)
    {
        var owner = new ConstantOwner(imu.Id, imu.SubjectIndex);
        var isCalibrated = layout.Calibration >= SelfCalibration.Sensors;
        var isFull = layout.Calibration == SelfCalibration.Full;
        var drifts = imu.Heading == HeadingKind.Free;
        var driftRadiansPerSecond =
            imu.HasRawGyroscope ? options.RawDriftRadiansPerSecond : options.DriftRadiansPerSecond;
        Facing = imu.SubjectIndex is { } wearer ? layout.Body(wearer).Facing : null;

        // The heading and the mounting get their real priors from the calibration pose.
        Heading = layout.Add(new(owner, "heading", new Gaussian(0, 1))
        {
            IsEstimated = isCalibrated,
            LargestStep = 0.4,
            WanderPerSecond = isFull
                ? Math.Pow(drifts ? options.FreeWanderRadians : options.MagneticWanderRadians, 2)
                : 0,
            ReportsDeviation = true,
        });
        HeadingRate = layout.Add(new(owner, "drift", new Gaussian(0, driftRadiansPerSecond))
        {
            IsEstimated = isFull && drifts,
            LargestStep = 1,
            WanderPerSecond = isFull && drifts ? Math.Pow(options.DriftWanderRadiansPerSecond, 2) : 0,
            RateOf = Heading,
        });
        Mounting = layout.Add(new(owner, "mounting", Gaussian.Of(default, 1))
        {
            IsEstimated = isCalibrated,
            LargestStep = 0.4,
            IsRotation = true,
        });
        LeverArm = layout.Add(new(owner, "lever arm", LeverArmPrior(layout, imu, options))
        {
            IsEstimated = isFull && imu.SubjectIndex is not null,
            LargestStep = 0.1,
        });
        AccelerationDelay = layout.Add(
            new(owner, "acceleration's delay", new Gaussian(0, options.AccelerationDelaySeconds))
            {
                IsEstimated = isFull,
                LargestStep = 0.02,
            });
        if (isFull && imu.SubjectIndex is not null && IsFleshy(imu.Segment.Bone()))
        {
            SoftTissue = layout.Add(new(owner, "soft tissue", SoftTissuePrior(imu.Segment.Bone(), options))
            {
                IsEstimated = true,
                LargestStep = 0.5,
            });
        }

        SwingNoise = layout.AddNoiseGroup(isRepeating: false);
        TwistNoise = layout.AddNoiseGroup(isRepeating: false);
        RestingAccelerationNoise = layout.AddNoiseGroup(isRepeating: true);
        MovingAccelerationNoise = layout.AddNoiseGroup(isRepeating: true);
        SquaredRadiansFit = layout.AddFit();
        SquaredAccelerationFit = layout.AddFit();
    }

    /// <summary>Its wearer's <see cref="BodyConstants.Facing"/>. Null on a camera.</summary>
    public int? Facing { get; }

    /// <summary>Radians about Y from the sensor's world to ours, on top of its wearer's facing.</summary>
    public int Heading { get; }

    /// <summary>Radians a second.</summary>
    public int HeadingRate { get; }

    /// <summary>The rotation vector of boneFromSensor.</summary>
    public int Mounting { get; }

    /// <summary>Metres from the joint, in the bone's frame.</summary>
    public int LeverArm { get; }

    /// <summary>Seconds by which its acceleration lags its orientation.</summary>
    public int AccelerationDelay { get; }

    /// <summary>
    /// The matrix, row by row, from its joint's coordinates to the sensor's turn on the bone, if it has one.
    /// </summary>
    public int? SoftTissue { get; }

    public int SwingNoise { get; }

    public int TwistNoise { get; }

    public int RestingAccelerationNoise { get; }

    public int MovingAccelerationNoise { get; }

    public int SquaredRadiansFit { get; }

    public int SquaredAccelerationFit { get; }

    /// <summary>Whether a bone is under so much muscle that a sensor's error follows its joint's angles.</summary>
    public static bool IsFleshy(Joint bone) =>
        bone is Joint.LeftShoulder or Joint.RightShoulder or Joint.LeftHip or Joint.RightHip;

    /// <summary>The turn about Y from the sensor's own world to ours.</summary>
    public double HeadingRadians(Constants constants, double timeSeconds) =>
        (Facing is { } facing ? constants.Values[facing] : 0) + constants.Drifted(Heading, HeadingRate, timeSeconds);

    /// <summary>The rotation of the bone that a reading implies.</summary>
    public Rotation MeasuredBone(Constants constants, double timeSeconds, Rotation yUpFromSensor) =>
        Rotation.AboutY(HeadingRadians(constants, timeSeconds)) * yUpFromSensor
            * constants.Rotation(Mounting).Inverse();

    /// <summary>
    /// Spreads a derivative by <see cref="HeadingRadians"/> over the three constants that make it up.
    /// </summary>
    public void AddHeadingJacobian(ResidualSink sink, Frame frame, Vector3D byHeading)
    {
        sink.AddConstant(Heading, byHeading);
        sink.AddConstant(HeadingRate, byHeading * (frame.TimeSeconds - frame.Constants.ReferenceSeconds));
        if (Facing is { } facing)
            sink.AddConstant(facing, byHeading);
    }

    /// <summary>
    /// A sensor sits on the skin somewhere along its bone; those on the trunk and head sit further from the joint.
    /// </summary>
    private static Gaussian[] LeverArmPrior(ConstantLayout layout, ImuSettings imu, InertialOptions options)
    {
        var repeats = options.LeverArmRepeatsPerSecond;
        if (imu.SubjectIndex is not { } subject)
            return Gaussian.Of(default, options.LimbLeverArmMeters);
        if (imu.Segment == Segment.Pelvis)
            return Gaussian.Of(new(0, 0.02, -0.03), options.TrunkLeverArmMeters, repeats);
        if (imu.Segment is Segment.Chest or Segment.Head)
            return Gaussian.Of(new(0, 0.07, 0), options.TrunkLeverArmMeters, repeats);

        var bone = imu.Segment.Bone();
        var child =
            Skeleton.Joints.First(joint => Skeleton.Parents[(int)joint] == (int)bone || joint == Joint.RightHand);
        var toChild = layout.Body(subject).InitialProportions[child];

        // A forearm's is mostly worn like a watch.
        var along = imu.Segment is Segment.LeftForearm or Segment.RightForearm ? 0.7 : 0.55;
        var prior = Gaussian.Of(
            toChild * along, Deviations.ByAxis(bone, options.LimbLeverArmMeters, 0.25 * toChild.Length), repeats);

        // A sensor on the front of a leg would have the bone turned towards it, and with it the knee's angle.
        if (imu.Segment is >= Segment.LeftThigh and <= Segment.RightShank)
            prior[2] = prior[2] with { RepeatsPerSecond = options.SeldomRepeatsPerSecond };
        return prior;
    }

    private static Gaussian[] SoftTissuePrior(Joint bone, InertialOptions options)
    {
        var axis = bone.TwistAxis();
        var missed = axis * -(bone > Joint.Head ? options.UpperArmMissedShare : options.ThighMissedShare);
        var twistDeviations = Deviations.ByAxis(bone, options.TwistCouplingDeviation, options.MissedShareDeviation);
        var twistRow = Gaussian.Of(missed, twistDeviations, options.SeldomRepeatsPerSecond);
        var swingRow = Gaussian.Of(default, options.SwingCouplingDeviation, options.SeldomRepeatsPerSecond);
        return [.. Enumerable.Range(0, 3).SelectMany(row => axis[row] == 0 ? swingRow : twistRow)];
    }
}
