using VipLive.Body;

namespace VipLive.Simulation.Performing;

/// <summary>Turns a <see cref="Posture"/> into a pose, with the legs solved so that the feet are exactly where it says.</summary>
internal sealed class Puppet(Proportions proportions, double toeOutDegrees)
{
    // With the arm out and the palm down, an elbow bends forwards and this much upwards.
    private const double ElbowTiltRadians = 0.35;

    public double LegMeters { get; } = proportions[Joint.LeftKnee].Length + proportions[Joint.LeftAnkle].Length;

    public Pose Solve(in Posture posture)
    {
        var bones = new Rotation[Skeleton.JointCount];
        var facing = Rotation.AboutY(posture.Body.YawRadians);
        Rotation Turned(Vector3D degrees) => facing * Rotation.Exp(degrees * (Math.PI / 180));

        var pelvis = bones[(int)Joint.Pelvis] = Turned(posture.PelvisDegrees);
        bones[(int)Joint.Spine1] = Turned(Vector3D.Lerp(posture.PelvisDegrees, posture.ChestDegrees, 0.55));
        bones[(int)Joint.Spine2] = Turned(Vector3D.Lerp(posture.PelvisDegrees, posture.ChestDegrees, 0.9));
        var chest = bones[(int)Joint.Spine3] = Turned(posture.ChestDegrees);
        bones[(int)Joint.Neck] = Turned(Vector3D.Lerp(posture.ChestDegrees, posture.HeadDegrees, 0.5));
        bones[(int)Joint.Head] = Turned(posture.HeadDegrees);
        PlaceArm(bones, chest, posture.LeftArm, isLeft: true);
        PlaceArm(bones, chest, posture.RightArm, isLeft: false);

        var hips = posture.Body.Position + Vector3D.UnitY * (proportions.AnkleHeightMeters + LegMeters * (1 - posture.Drop));
        var position = hips - pelvis * (proportions[Joint.LeftHip] with { X = 0 });
        PlaceLeg(bones, position + pelvis * proportions[Joint.LeftHip], posture.LeftFoot, isLeft: true);
        PlaceLeg(bones, position + pelvis * proportions[Joint.RightHip], posture.RightFoot, isLeft: false);
        return Pose.FromWorldRotations(proportions, position, bones);
    }

    private static int Index(Joint left, bool isLeft) => (int)(isLeft ? left : left.Mirror());

    private static Rotation Pitch(double degrees) => Rotation.AboutX(double.DegreesToRadians(degrees));

    private static void PlaceArm(Rotation[] bones, Rotation chest, Arm arm, bool isLeft)
    {
        void Place(Joint left, Rotation chestFromLeft) => bones[Index(left, isLeft)] =
            chest * (isLeft ? chestFromLeft : chestFromLeft.Mirrored());

        var upper = Pitch(-arm.Forwards) * Rotation.AboutZ(double.DegreesToRadians(arm.Sideways - 90)) * Pitch(arm.InwardTwist);
        var hinge = new Vector3D(0, -Math.Cos(ElbowTiltRadians), Math.Sin(ElbowTiltRadians));
        var lower = upper * Rotation.Exp(hinge * double.DegreesToRadians(arm.Elbow)) * Pitch(arm.Pronation);
        Place(Joint.LeftCollar, Rotation.Identity);
        Place(Joint.LeftShoulder, upper);
        Place(Joint.LeftElbow, lower);
        Place(Joint.LeftWrist, lower);
        Place(Joint.LeftHand, lower);
    }

    private void PlaceLeg(Rotation[] bones, Vector3D hip, Foot foot, bool isLeft)
    {
        var side = isLeft ? 1 : -1;
        var flat = Rotation.AboutY(foot.Stance.YawRadians + side * double.DegreesToRadians(toeOutDegrees));
        var ball = proportions.BallFromAnkle;
        var heel = proportions.HeelFromAnkle;
        var ankle = foot.Stance.Locate(new(side * proportions[Joint.LeftHip].X, proportions.AnkleHeightMeters + foot.LiftMeters, 0))
            + flat * (ball - Pitch(foot.HeelUpDegrees) * ball + heel - Pitch(-foot.ToesUpDegrees) * heel);

        // The knee is a hinge, and points where the foot does.
        var thigh = proportions[Joint.LeftKnee].Length;
        var shank = proportions[Joint.LeftAnkle].Length;
        var reach = (hip - ankle).Length;
        double Corner(double beside, double opposite) =>
            double.RadiansToDegrees(Math.Acos(Math.Min((beside * beside + reach * reach - opposite * opposite) / (2 * beside * reach), 1)));
        var straight = Rotation.Between(Vector3D.UnitY, hip - ankle) * flat;
        bones[Index(Joint.LeftHip, isLeft)] = straight * Pitch(-Corner(thigh, shank));
        bones[Index(Joint.LeftKnee, isLeft)] = straight * Pitch(Corner(shank, thigh));
        bones[Index(Joint.LeftAnkle, isLeft)] = bones[Index(Joint.LeftFoot, isLeft)] =
            flat * Pitch(foot.HeelUpDegrees - foot.ToesUpDegrees);
    }
}
