using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Calibration;

// The constants of a subject's body.
internal sealed partial class ConstantPriors
{
    // Standard deviations.
    private const double MeasuredLengthMeters = 0.003;
    private const double GuessedLengthMeters = 0.015;
    private const double FaceOffsetMeters = 0.04;
    private const double JointOffsetMeters = 0.02;
    private const double PredictionBiasRadians = 4 * Degree;
    private const double CollarOffsetRadians = 2 * Degree;
    private const double ArmPivotMeters = 0.01;

    // Forwards, it lets accelerations set a thigh's or shank's mean angle about as well as the calibration pose does,
    // and no better.
    private static readonly Vector3D LegPivotMeters = new(0.01, 0.005, 0.025);

    // With this gain a shoulder rises 3 to 4 cm as its arm goes from hanging to level.
    private const double UsualCollarGain = 0.3;
    private const double CollarGainDeviation = 0.1;

    // Against optical capture, an upper arm's sensor misses 25 to 56% of the twist and a thigh's 40 to 90%. One on a
    // rigid plate misses less. Twist follows the joint's other angles by about a tenth, and swing follows all three by
    // less.
    private const double UpperArmMissedShare = 0.3;
    private const double ThighMissedShare = 0.4;
    private const double MissedShareDeviation = 0.2;
    private const double TwistCouplingDeviation = 0.1;
    private const double SwingCouplingDeviation = 0.05;

    // A detector really does put a keypoint centimetres beside its joint. Held to the joint, the camera bends the
    // mountings instead. Only on a bone without a sensor must the prior hold against the twist that soaks up noise.
    private const double OffsetRepeatsPerSecond = 0.02;
    private const double BareOffsetRepeatsPerSecond = 0.4;

    private void SetBody(int subject, bool isEstimated)
    {
        var session = Layout.Session;
        var places = Layout.Subject(subject);
        var measured =
            session.Imus.Where(imu => imu.SubjectIndex == subject).Select(imu => imu.Segment.Bone()).ToList();

        // What is known of the trunk is in TrunkLengthFactor.
        for (var length = 0; length < BodyLengths.Count; length++)
        {
            var isKnown =
                length != BodyLengths.Trunk && BodyLengths.IsMeasured(session.Subjects[subject].Lengths, length);
            var deviation = isKnown ? MeasuredLengthMeters : GuessedLengthMeters;
            Set(isEstimated, largestStep: 0.05, new ConstantPrior(places.Lengths + length, 0, deviation));
            RepeatsPerSecond[places.Lengths + length] = length == BodyLengths.Trunk ? 0 : BodyRepeatsPerSecond;
        }

        for (var habit = 0; habit < PoseModel.HabitCount; habit++)
            Set(isEstimated, largestStep: 10, new ConstantPrior(places.Habit + habit, 0, 1));

        foreach (var joint in SubjectConstants.PivotJoints)
        {
            var deviation = joint > Joint.Head ? new Vector3D(1, 1, 1) * ArmPivotMeters : LegPivotMeters;
            var isPassed = measured.Exists(bone => bone.IsAtOrBelow(joint));
            Set(isEstimated && isPassed, largestStep: 0.1, ConstantPrior.Of(places.Pivot(joint), default, deviation));
        }

        for (var way = 0; way < 2; way++)
        {
            Set(
                isEstimated,
                largestStep: 0.3,
                new ConstantPrior(places.CollarGains + way, UsualCollarGain, CollarGainDeviation));
            Set(isEstimated, largestStep: 0.3, new ConstantPrior(places.CollarOffsets + way, 0, CollarOffsetRadians));
            RepeatsPerSecond[places.CollarGains + way] =
                RepeatsPerSecond[places.CollarOffsets + way] = BodyRepeatsPerSecond;
        }

        foreach (var bone in SubjectConstants.FleshyBones.Where(bone => isEstimated && measured.Contains(bone)))
            SetSoftTissue(places.SoftTissue(bone)!.Value, bone);

        foreach (var bone in SubjectConstants.BiasedBones)
        {
            var bias = places.PredictionBias(bone)!.Value;
            Set(
                isEstimated && measured.Count > 0 && !measured.Contains(bone),
                largestStep: 0.3,
                ConstantPrior.Of(bias, default, PredictionBiasRadians));
            Array.Fill(UnseenRepeatsPerSecond, BodyRepeatsPerSecond, bias, 3);
        }

        foreach (var landmark in Enum.GetValues<Landmark>())
        {
            var isSeen = session.Cameras.Any(camera => camera.Layout.IndexOf(landmark) >= 0);
            var deviation = landmark.Bone() == Joint.Head ? FaceOffsetMeters : JointOffsetMeters;
            var usualOffset = landmark.UsualOffset(session.Subjects[subject].HeightMeters);
            Set(
                isEstimated && isSeen,
                largestStep: 0.1,
                ConstantPrior.Of(places.Offset(landmark), usualOffset, deviation));

            var carrier = ReprojectionFactor.Carrier(landmark);
            var isBare = !measured.Contains(PoseModel.IsCollar(carrier) ? Joint.Spine3 : carrier);
            Array.Fill(
                RepeatsPerSecond,
                isBare ? BareOffsetRepeatsPerSecond : OffsetRepeatsPerSecond,
                places.Offset(landmark),
                3);
        }
    }

    private void SetSoftTissue(int first, Joint bone)
    {
        var axis = bone.TwistAxis();
        var missed = axis * -(bone > Joint.Head ? UpperArmMissedShare : ThighMissedShare);
        for (var row = 0; row < 3; row++)
        {
            var priors = axis[row] == 0
                ? ConstantPrior.Of(first + 3 * row, default, SwingCouplingDeviation)
                : ConstantPrior.Of(
                    first + 3 * row, missed, Deviations.ByAxis(bone, TwistCouplingDeviation, MissedShareDeviation));
            Set(isEstimated: true, largestStep: 0.5, priors);
        }

        Array.Fill(RepeatsPerSecond, SeldomRepeatsPerSecond, first, 9);
    }
}
