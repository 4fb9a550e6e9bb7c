using VipLive.Body;

namespace VipLive.Training.Motions;

/// <summary>
/// A small extra turn of each joint, partly lasting and partly changing. It makes a new person of an actor, and gives
/// collars, wrists, knees and elbows the play that the clips lack.
/// </summary>
internal sealed class Habits
{
    private const double Degree = Math.PI / 180;

    private readonly Vector3D[] lastingRadians;
    private readonly Vector3D[] changingRadians;
    private readonly Keyframes changes;

    public Habits(Dice dice)
    {
        var oddness = dice.Uniform(0.3, 1.3);
        var straighteningDegrees = dice.Chance(0.3) ? dice.Uniform(0, 12) : 0;
        lastingRadians =
        [
            .. Skeleton.Joints.Select(joint => (dice.GaussianVector().Scale(Degrees(joint)) * (0.8 * oddness)
                + Vector3D.UnitX * (Straightening(joint) * straighteningDegrees)) * Degree),
        ];
        changingRadians = [.. Skeleton.Joints.Select(joint => Degrees(joint) * (0.6 * oddness * Degree))];
        changes = new(
            dice,
            dice.Uniform(1, 4),
            () => [.. Enumerable.Range(0, 3 * Skeleton.JointCount).Select(_ => dice.Gaussian())]);
    }

    public void Apply(Rotation[] parentFromBone, double stepSeconds)
    {
        changes.Advance(stepSeconds);
        for (var joint = 0; joint < parentFromBone.Length; joint++)
        {
            var change = new Vector3D(changes[3 * joint], changes[3 * joint + 1], changes[3 * joint + 2]);
            parentFromBone[joint] *= Rotation.Exp(lastingRadians[joint] + change.Scale(changingRadians[joint]));
        }
    }

    /// <summary>The clips' actors stand with knees more bent than a calibration pose makes those of users.</summary>
    private static double Straightening(Joint joint) => joint switch
    {
        Joint.LeftKnee or Joint.RightKnee => -1,
        Joint.LeftHip or Joint.RightHip or Joint.LeftAnkle or Joint.RightAnkle => 0.5,
        _ => 0,
    };

    private static Vector3D Degrees(Joint joint) => joint switch
    {
        _ when joint.FollowsParent() => default,
        Joint.Pelvis => new(1.5, 0, 1),
        Joint.LeftHip or Joint.RightHip => new(2.5, 4, 1.5),
        Joint.LeftKnee or Joint.RightKnee => new(2.5, 3, 1.5),
        Joint.LeftCollar or Joint.RightCollar => new(2, 3, 3),
        Joint.LeftShoulder or Joint.RightShoulder => new(8, 4, 4),
        Joint.LeftElbow or Joint.RightElbow => new(18, 6, 5),
        Joint.LeftWrist or Joint.RightWrist => new(5, 14, 22),
        Joint.Neck or Joint.Head => new(6, 7, 3),
        Joint.Spine1 or Joint.Spine2 or Joint.Spine3 => new(2, 1.5, 1),
        _ => new(3, 3, 3),
    };
}
