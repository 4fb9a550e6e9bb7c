using VipLive.Body;
using VipLive.Simulation;

namespace VipLive.Training.Predictor;

/// <summary>
/// Made-up movement laid over a clip: reaching anywhere, bending and twisting, squatting. The clips hold little of it, and
/// it teaches the network to read a limb from its sensor's acceleration instead of recalling the nearest clip.
/// </summary>
internal sealed class Improvisation
{
    private const double Degree = Math.PI / 180;

    // The captured left elbow's hinge, in the upper arm's frame.
    private static readonly Vector3D ElbowHinge = new(0, -Math.Sqrt(0.75), 0.5);

    private readonly Keyframes? leftArm, rightArm, trunk, legs;

    /// <param name="isStanding">Whether the clip keeps its legs straight enough to squat on.</param>
    public Improvisation(Dice dice, double seconds, bool isStanding)
    {
        var beatSeconds = dice.Uniform(0.45, 1.6);
        Keyframes Keys(Func<double[]> draw) => new(dice, seconds, beatSeconds, draw);

        double[] Arm()
        {
            // Elevation, its direction, twist, elbow and pronation. Hanging arms and straight elbows are the commonest.
            var raised = dice.Chance(0.35) ? dice.Uniform(5, 20) : dice.Uniform(20, 165);
            var around = dice.Uniform(-15, 105);
            var twist = dice.Uniform(-35, 45);
            var elbow = dice.Chance(0.6) ? dice.Uniform(3, 35) : dice.Uniform(35, 135);
            return [raised, around, twist, elbow, dice.Uniform(-50, 50)];
        }

        if (dice.Chance(isStanding ? 0.6 : 0.85))
        {
            leftArm = Keys(Arm);
            rightArm = dice.Chance(0.6) ? leftArm : Keys(Arm);
        }

        if (dice.Chance(0.4))
            trunk = Keys(() => [dice.Uniform(-4, 12), 8 * dice.Gaussian(), 6 * dice.Gaussian()]);
        if (isStanding && dice.Chance(0.7))
        {
            var deepest = dice.Chance(0.65) ? dice.Uniform(25, 75) : 0;
            var lowest = dice.Uniform(10, 50);
            var shankShare = dice.Uniform(0.25, 0.55);
            legs = Keys(() => dice.Uniform(-0.6, 1.2) is var depth and > 0
                ? [deepest * depth, deepest * depth * shankShare, lowest * depth] : [0, 0, 0]);
        }
    }

    /// <summary>The pose with the movement laid over it, and its ankles on average where they were.</summary>
    public Pose Apply(Proportions proportions, Pose pose, Rotation[] parentFromBone, double seconds)
    {
        if (leftArm is not null && rightArm is not null)
        {
            (parentFromBone[(int)Joint.LeftShoulder], parentFromBone[(int)Joint.LeftElbow]) = LeftArm(leftArm.At(seconds));
            var (shoulder, elbow) = LeftArm(rightArm.At(seconds));
            parentFromBone[(int)Joint.RightShoulder] = shoulder.Mirrored();
            parentFromBone[(int)Joint.RightElbow] = elbow.Mirrored();
        }

        if (trunk is not null)
        {
            var bend = Rotation.Exp(Vector3D.Read(trunk.At(seconds)) * Degree);
            foreach (var joint in (Joint[])[Joint.Spine1, Joint.Spine2, Joint.Spine3])
                parentFromBone[(int)joint] *= bend;
        }

        if (legs?.At(seconds) is [var thigh, var shank, var pelvis])
        {
            parentFromBone[0] *= Pitch(pelvis);
            for (var side = 0; side < 2; side++)
            {
                parentFromBone[(int)Joint.LeftHip + side] = Pitch(-pelvis) * parentFromBone[(int)Joint.LeftHip + side] * Pitch(-thigh);
                parentFromBone[(int)Joint.LeftKnee + side] *= Pitch(thigh + shank);
                parentFromBone[(int)Joint.LeftAnkle + side] = Pitch(-shank) * parentFromBone[(int)Joint.LeftAnkle + side];
            }
        }

        static Vector3D Ankles(Pose pose) => (pose.Position(Joint.LeftAnkle) + pose.Position(Joint.RightAnkle)) / 2;
        var moved = Pose.FromLocalRotations(proportions, Vector3D.Zero, parentFromBone);
        return Pose.FromWorldRotations(proportions, Ankles(pose) - Ankles(moved), moved.WorldFromBone);
    }

    private static Rotation Pitch(double degrees) => Rotation.AboutX(degrees * Degree);

    private static (Rotation Shoulder, Rotation Elbow) LeftArm(double[] degrees)
    {
        var direction = Rotation.AboutY(-degrees[1] * Degree) * Rotation.AboutZ(degrees[0] * Degree) * -Vector3D.UnitY;

        // Left to itself, an arm turns inwards as it hangs and outwards as it rises.
        var twist = degrees[2] + 0.45 * (90 - degrees[0]);
        return (Rotation.Between(Vector3D.UnitX, direction) * Pitch(twist),
            Rotation.Exp(ElbowHinge * (degrees[3] * Degree)) * Pitch(degrees[4]));
    }

    /// <summary>Some numbers that ease from one draw to the next on a beat, and sometimes rest.</summary>
    private sealed class Keyframes
    {
        private readonly List<double[]> keys;
        private readonly double beatSeconds;

        public Keyframes(Dice dice, double seconds, double beatSeconds, Func<double[]> draw)
        {
            keys = [draw()];
            this.beatSeconds = beatSeconds;
            while (keys.Count < seconds / beatSeconds + 2)
                keys.Add(dice.Chance(0.15) ? keys[^1] : keys.Count > 1 && dice.Chance(0.4) ? keys[^2] : draw());
        }

        public double[] At(double seconds)
        {
            var beat = (int)(seconds / beatSeconds);
            var eased = Curves.Ease(seconds / beatSeconds, beat, beat + 1);
            var values = new double[keys[beat].Length];
            for (var index = 0; index < values.Length; index++)
                values[index] = double.Lerp(keys[beat][index], keys[beat + 1][index], eased);
            return values;
        }
    }
}
