using VipLive.Body;
using static VipLive.Body.ContactPoint;

namespace VipLive.Training.Motions;

/// <summary>
/// A way to rest on the floor or a chair, from which poses are drawn at random. Angles are in degrees.
/// </summary>
/// <param name="Pitch">Of the pelvis: 90 is face down, and -90 face up.</param>
/// <param name="Roll">About the spine, which is 90 on the side.</param>
/// <param name="Spine">How far the chest is bent forwards from the pelvis.</param>
/// <param name="Arm">How far the upper arms are swung forwards from along the trunk.</param>
/// <param name="Touching">The points that are on the floor.</param>
internal sealed record KeyPose(
    double Pitch, double Roll, double Spine, double Hip, double Knee, double Ankle, double Arm, double Elbow,
    ContactPoint[] Touching)
{
    private const double Degree = Math.PI / 180;

    // The pitch, the roll, the spine and the head; then for each side the hip, its spread, the knee, the ankle, the
    // arm, its spread, its twist and the elbow.
    private const int TrunkAngles = 4;
    private const int SideAngles = 8;

    private static readonly double[] Spreads =
        [7, 4, 9, 15, .. Enumerable.Repeat<double[]>([9, 7, 12, 10, 16, 14, 20, 20], 2).SelectMany(side => side)];
    private static readonly ContactPoint[] Feet = [LeftHeel, LeftBall, RightHeel, RightBall];

    public static KeyPose Standing { get; } = new(0, 0, 0, 3, 6, -3, 0, 15, Feet);
    public static KeyPose Stooping { get; } = new(30, 0, 20, 80, 70, -20, 50, 30, Feet);
    public static KeyPose Crouching { get; } =
        new(40, 0, 35, 120, 125, -20, 85, 15, [LeftBall, RightBall, LeftHand, RightHand]);
    public static KeyPose OnChair { get; } = new(-15, 0, 20, 72, 85, 0, 15, 65, Feet);
    public static KeyPose Lounging { get; } = new(-35, 0, 20, 45, 55, 15, 5, 70, [LeftHeel, RightHeel]);
    public static KeyPose Kneeling { get; } =
        new(5, 0, 5, 15, 105, 25, 10, 25, [LeftKnee, RightKnee, LeftBall, RightBall]);
    public static KeyPose OnHeels { get; } =
        new(0, 0, 15, 60, 148, 40, 15, 45, [LeftKnee, RightKnee, LeftBall, RightBall]);
    public static KeyPose AllFours { get; } =
        new(72, 0, 12, 75, 98, 25, 80, 15, [LeftKnee, RightKnee, LeftBall, RightBall, LeftHand, RightHand]);
    public static KeyPose Plank { get; } =
        new(72, 0, 0, 12, 10, -5, 70, 15, [LeftBall, RightBall, LeftHand, RightHand]);
    public static KeyPose OnElbows { get; } =
        new(82, 0, -18, 3, 15, 35, 65, 90, [LeftKnee, RightKnee, Seat, LeftHand, RightHand]);
    public static KeyPose Prone { get; } =
        new(90, 0, -3, 3, 12, 40, 10, 115, [LeftKnee, RightKnee, Seat, Back, LeftHand, RightHand]);
    public static KeyPose OnSide { get; } = new(90, 90, 10, 40, 55, 20, 55, 70, [Seat, Back]);
    public static KeyPose Supine { get; } = new(-90, 0, 3, 3, 10, 25, 0, 20, [LeftHeel, RightHeel, Seat, Back]);
    public static KeyPose KneesUp { get; } = new(-90, 0, 3, 48, 100, 35, 0, 25, [LeftHeel, RightHeel, Seat, Back]);
    public static KeyPose LeaningBack { get; } =
        new(-55, 0, 25, 60, 55, 25, -40, 20, [LeftHeel, RightHeel, Seat, LeftHand, RightHand]);
    public static KeyPose SittingUp { get; } = new(-30, 0, 40, 90, 70, 15, 30, 45, [LeftHeel, RightHeel, Seat]);

    /// <summary>
    /// Each bone's rotation in its parent's frame. The body faces +Z, or lies along Z with its head there.
    /// </summary>
    /// <param name="isLeftUp">Which side is up in a pose on the side.</param>
    public Rotation[] Draw(Proportions proportions, Dice dice, bool isLeftUp)
    {
        double[] side = [Hip, 6, Knee, Ankle, Arm, this == Prone ? 50 : 18, 0, Elbow];
        double[] angles = [Pitch, isLeftUp ? -Roll : Roll, Spine, Pitch > 60 ? -25 : 5, .. side, .. side];

        // Both sides mostly do alike.
        var shared = Array.ConvertAll(side, _ => dice.Gaussian());
        for (var index = 0; index < angles.Length; index++)
        {
            var draw = index < TrunkAngles
                ? dice.Gaussian()
                : 0.75 * shared[(index - TrunkAngles) % SideAngles] + 0.65 * dice.Gaussian();
            angles[index] += draw * Spreads[index] * (this == Standing ? 0.4 : 1);
        }

        Settle(proportions, angles);
        return Rotations(angles);
    }

    private static Rotation[] Rotations(double[] degrees)
    {
        var bones = Enumerable.Repeat(Rotation.Identity, Skeleton.JointCount).ToArray();
        bones[0] = Rotation.AboutX(degrees[0] * Degree) * Rotation.AboutY(degrees[1] * Degree);
        bones[(int)Joint.Spine1] = bones[(int)Joint.Spine2] = Rotation.AboutX(0.4 * degrees[2] * Degree);
        bones[(int)Joint.Spine3] = Rotation.AboutX(0.2 * degrees[2] * Degree);
        bones[(int)Joint.Neck] = bones[(int)Joint.Head] = Rotation.AboutX(0.5 * degrees[3] * Degree);
        for (var side = 0; side < 2; side++)
        {
            var own = Array.ConvertAll(degrees[(TrunkAngles + side * SideAngles)..], angle => angle * Degree);
            void Set(Joint left, Rotation rotation) =>
                bones[(int)left + side] = side == 0 ? rotation : rotation.Mirrored();
            Set(Joint.LeftHip, Rotation.AboutX(-own[0]) * Rotation.AboutZ(own[1]));
            Set(Joint.LeftKnee, Rotation.AboutX(Math.Min(Math.Abs(own[2]), 155 * Degree)));
            Set(Joint.LeftAnkle, Rotation.AboutX(own[3]));
            Set(
                Joint.LeftShoulder,
                Rotation.AboutX(-own[4]) * Rotation.AboutZ(own[5] - Math.PI / 2)
                    * Rotation.AboutX(own[6] + 35 * Degree));
            var flexion = Hinge.Of(Joint.LeftElbow)!.Value.FlexionAxis * Math.Min(Math.Abs(own[7]), 145 * Degree);
            Set(Joint.LeftElbow, Rotation.Exp(flexion));
        }

        return bones;
    }

    /// <summary>
    /// Descends to the nearest angles at which the touching points are level, and nothing is below them.
    /// </summary>
    private void Settle(Proportions proportions, double[] degrees)
    {
        double Cost()
        {
            var pose = Pose.FromLocalRotations(proportions, default, Rotations(degrees));
            var floor = Touching.Average(point => point.Underside(pose, proportions).Y);
            var heights = Enum.GetValues<ContactPoint>()
                .Select(point => (point.Underside(pose, proportions).Y - floor, Touching.Contains(point)))
                .Concat(
                    ((Joint[])[Joint.LeftElbow, Joint.RightElbow, Joint.Head])
                        .Select(joint => (pose.Position(joint).Y - floor, false)));
            return heights.Sum(each => each.Item2 || each.Item1 < 0 ? each.Item1 * each.Item1 : 0);
        }

        const double Nudge = 0.01;
        const double SettledSquaredMeters = 1e-3;
        for (var step = 0; step < 12 && Cost() is var cost and > SettledSquaredMeters; step++)
        {
            var slopes = new double[degrees.Length];
            for (var index = 0; index < degrees.Length; index++)
            {
                degrees[index] += Nudge * Spreads[index];
                slopes[index] = (Cost() - cost) / Nudge;
                degrees[index] -= Nudge * Spreads[index];
            }

            // Polyak's step, which aims at a cost of zero, kept within one spread.
            var length = Math.Sqrt(slopes.Sum(slope => slope * slope)) + 1e-9;
            for (var index = 0; index < degrees.Length; index++)
                degrees[index] -= Math.Min(cost / length, 1) * slopes[index] / length * Spreads[index];
        }
    }
}
