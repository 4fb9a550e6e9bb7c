using VipLive.Body;

namespace VipLive.Training.Motions;

/// <summary>
/// Made-up movement laid over a clip now and then: reaching anywhere, bending and twisting, squatting, and moving the
/// legs while off one's feet. The clips hold little of it, and it teaches the network to read a limb from its sensor's
/// acceleration instead of recalling the nearest clip.
/// </summary>
internal sealed class Improvisation
{
    private const double Degree = Math.PI / 180;

    private static readonly Vector3D ElbowAxis = Hinge.Of(Joint.LeftElbow)!.Value.FlexionAxis;

    private readonly Keyframes[] keyframes;
    private readonly Keyframes leftArm;
    private readonly Keyframes rightArm;
    private readonly Keyframes trunk;
    private readonly Keyframes squat;
    private readonly Keyframes legs;
    private readonly Fader reaching;
    private readonly Fader bending;
    private readonly Fader squatting;
    private readonly Fader kicking;

    public Improvisation(Dice dice)
    {
        var beatSeconds = dice.Uniform(0.45, 1.8);

        // Elevation, its direction, twist, elbow and pronation. Hanging arms and straight elbows are the commonest.
        double[] Arm() =>
        [
            dice.Chance(0.45) ? dice.Uniform(5, 25) : dice.Uniform(20, 165),
            dice.Uniform(-15, 105),
            dice.Uniform(-35, 45),
            dice.Chance(0.5) ? dice.Uniform(3, 35) : dice.Uniform(35, 135),
            dice.Uniform(-50, 50),
        ];

        // The pitch of the thighs, the shanks and the pelvis.
        var deepest = dice.Chance(0.65) ? dice.Uniform(25, 85) : 0;
        var lowest = dice.Uniform(10, 50);
        var shankShare = dice.Uniform(0.2, 0.55);
        double[] Squat() => Math.Max(dice.Uniform(-0.6, 1.2), 0) is var depth
            ? [deepest * depth, deepest * depth * shankShare, lowest * depth]
            : [];

        leftArm = new(dice, beatSeconds, Arm);
        var otherArm = new Keyframes(dice, beatSeconds, Arm);
        rightArm = dice.Chance(0.5) ? leftArm : otherArm;
        trunk = new(dice, beatSeconds, () => [dice.Uniform(-4, 12), 8 * dice.Gaussian(), 6 * dice.Gaussian()]);
        squat = new(dice, beatSeconds, Squat);
        legs = new(dice, 1.5 * beatSeconds, () => [.. Enumerable.Range(0, 4).Select(_ => dice.Uniform(-1, 1))]);
        keyframes = [leftArm, otherArm, trunk, squat, legs];
        reaching = new(dice, 0.12);
        bending = new(dice, 0.1);
        squatting = new(dice, 0.25);
        kicking = new(dice, 0.4);
    }

    /// <param name="areArmsFree">Whether they bear no weight.</param>
    /// <param name="isStanding">
    /// Whether the clip stays on the spot, on legs that are straight enough to squat on.
    /// </param>
    public void Apply(Stance stance, double stepSeconds, bool areArmsFree, bool isStanding)
    {
        foreach (var each in keyframes)
            each.Advance(stepSeconds);
        var offFeet = stance.SupportShares[(int)ContactPoint.Seat] + stance.SupportShares[(int)ContactPoint.Back];
        reaching.Advance(stepSeconds, areArmsFree);
        bending.Advance(stepSeconds, areArmsFree && offFeet < 0.1);
        squatting.Advance(stepSeconds, isStanding);
        kicking.Advance(stepSeconds, offFeet > 0.2);

        var bones = stance.ParentFromBone;
        if (reaching.Weight > 0)
        {
            Reach(bones, leftArm, isLeft: true);
            Reach(bones, rightArm, isLeft: false);
        }

        if (bending.Weight > 0)
        {
            var bend = Rotation.Exp(new Vector3D(trunk[0], trunk[1], trunk[2]) * (bending.Weight * Degree));
            foreach (var joint in (ReadOnlySpan<Joint>)[Joint.Spine1, Joint.Spine2, Joint.Spine3])
                bones[(int)joint] *= bend;
        }

        if (squatting.Weight > 0)
            Squat(bones, squat[0] * squatting.Weight, squat[1] * squatting.Weight, squat[2] * squatting.Weight);
        if (kicking.Weight > 0)
            Kick(bones);
    }

    private static Rotation Pitch(double degrees) => Rotation.AboutX(degrees * Degree);

    private static void Squat(Rotation[] bones, double thighDegrees, double shankDegrees, double pelvisDegrees)
    {
        bones[0] *= Pitch(pelvisDegrees);
        for (var side = 0; side < 2; side++)
        {
            ref var hip = ref bones[(int)Joint.LeftHip + side];
            hip = Pitch(-pelvisDegrees) * hip * Pitch(-thighDegrees);
            bones[(int)Joint.LeftKnee + side] *= Pitch(thighDegrees + shankDegrees);
            bones[(int)Joint.LeftAnkle + side] = Pitch(-shankDegrees) * bones[(int)Joint.LeftAnkle + side];
        }
    }

    /// <summary>Spreads the legs, and draws each up if its front is upwards, or else lifts its shank.</summary>
    private void Kick(Rotation[] bones)
    {
        for (var side = 0; side < 2; side++)
        {
            ref var hip = ref bones[(int)Joint.LeftHip + side];
            ref var knee = ref bones[(int)Joint.LeftKnee + side];
            var front = (bones[0] * hip * Vector3D.UnitZ).Y;
            var roomDegrees = Math.Max(125 - knee.Log().X / Degree, 0);
            var bendDegrees = kicking.Weight * Math.Max(legs[side], 0) * roomDegrees * front * front;
            hip *= Rotation.AboutZ(kicking.Weight * legs[2 + side] * 10 * Degree)
                * Pitch(front > 0 ? -bendDegrees / 2 : 0);
            knee = Pitch(bendDegrees) * knee;
        }
    }

    private void Reach(Rotation[] bones, Keyframes degrees, bool isLeft)
    {
        var direction = Rotation.AboutY(-degrees[1] * Degree) * Rotation.AboutZ(degrees[0] * Degree) * -Vector3D.UnitY;

        // Left to itself, an arm turns inwards as it hangs and outwards as it rises.
        var shoulder = Rotation.Between(Vector3D.UnitX, direction) * Pitch(degrees[2] + 0.45 * (90 - degrees[0]));
        var elbow = Rotation.Exp(ElbowAxis * (degrees[3] * Degree)) * Pitch(degrees[4]);
        foreach (var (left, rotation) in (ReadOnlySpan<(Joint, Rotation)>)
        [
            (Joint.LeftShoulder, shoulder), (Joint.LeftElbow, elbow),
        ])
        {
            ref var bone = ref bones[(int)(isLeft ? left : left.Mirror())];
            bone = Stance.Mix(bone, isLeft ? rotation : rotation.Mirrored(), reaching.Weight);
        }
    }
}
