using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Puts a pose's feet where <see cref="FootLock"/> holds them and onto the ground, and bends its toes.
/// </summary>
/// <remarks>
/// A nearly straight knee must bend by 15 degrees to shorten its leg by a centimetre. So the body rises or sinks by
/// what keeps the straighter of the legs that touch the ground at its length, and only the rest is left to the knees.
/// </remarks>
internal static class FootPlacement
{
    // Added to the squared sine of half a knee's flexion, so that a straight leg has a finite say.
    private const double Straightest = 0.02;

    // A leg in the air has this much of a planted one's say, which holds the body where no foot touches.
    private const double AirborneShare = 0.02;

    public static FootCorrection Wanted(
        Pose pose, Proportions body, Footing footing, FootOffsets offsets, FootLockOptions options)
    {
        var leftAlone = Aim(pose, body, footing, offsets.Left, Joint.LeftAnkle, options);
        var rightAlone = Aim(pose, body, footing, offsets.Right, Joint.RightAnkle, options);
        var left = Level(pose, leftAlone, rightAlone);
        var right = Level(pose, rightAlone, leftAlone);
        var shift = (offsets.Left + offsets.Right).Horizontal * (options.BodyShare / 2);
        var (leftRise, leftWeight) = Rise(pose, left, shift);
        var (rightRise, rightWeight) = Rise(pose, right, shift);
        shift += Vector3D.UnitY * ((leftRise * leftWeight + rightRise * rightWeight) / (leftWeight + rightWeight));

        return new(shift, Shift(left), Turn(left), Shift(right), Turn(right));

        // A foot in the air goes along with the body's rise, but not through the ground.
        Vector3D Shift(Target target)
        {
            var rise = shift.Y * (1 - target.Touch);
            if (!double.IsNaN(target.HeightMeters))
                rise = Cushioned(target.HeightMeters + rise, options) - Cushioned(target.HeightMeters, options);

            return target.Position - pose.Position(target.Ankle) + Vector3D.UnitY * rise;
        }

        Vector3D Turn(Target target) => (target.WorldFromFoot * pose.WorldFrom(target.Ankle).Inverse()).Log();
    }

    public static Pose Apply(
        Pose pose, Proportions body, Footing footing, in FootCorrection correction, FootLockOptions options)
    {
        var shift = correction.PelvisShift;
        Rotation[] bones = [.. pose.WorldFromBone];
        Reach(pose, footing, Joint.LeftAnkle, correction.LeftAnkleShift - shift, bones, options);
        Reach(pose, footing, Joint.RightAnkle, correction.RightAnkleShift - shift, bones, options);
        bones[(int)Joint.LeftAnkle] = Rotation.Exp(correction.LeftTurn) * bones[(int)Joint.LeftAnkle];
        bones[(int)Joint.RightAnkle] = Rotation.Exp(correction.RightTurn) * bones[(int)Joint.RightAnkle];
        var placed = Pose.FromWorldRotations(body, pose.Positions[0] + shift, bones);
        BendToes(placed, body, Joint.LeftFoot, footing, options);
        BendToes(placed, body, Joint.RightFoot, footing, options);
        return placed;
    }

    private static Target Aim(
        Pose pose, Proportions body, Footing footing, Vector3D offset, Joint ankle, FootLockOptions options)
    {
        var toes = ankle == Joint.LeftAnkle ? Joint.LeftFoot : Joint.RightFoot;
        var (planted, flat) = footing.Grip(ankle == Joint.LeftAnkle, options);
        var foot = Rotation.AboutY(offset.Y) * pose.WorldFrom(ankle);
        var pitch = Math.Asin(Math.Clamp((foot * Vector3D.UnitZ).Y, -1, 1));
        foot *= Rotation.AboutX(pitch * flat * Falloff.Within(pitch, options.FurthestRadians));

        var toesPosition = pose.Position(toes) + offset.Horizontal;
        var position = toesPosition - foot * body[toes];
        if (float.IsNaN(footing.GroundMeters))
            return new(ankle, position, foot, planted, double.NaN);

        var heel = (position + foot * body.HeelFromAnkle).Y;
        var height = Math.Min(heel, toesPosition.Y - body.ToeHeightMeters) - footing.GroundMeters;
        var settled = height * (1 - planted * Falloff.Within(Math.Max(height, 0), options.HighestMeters));

        var lift = (Cushioned(settled, options) - height) * Falloff.Within(Math.Min(height, 0), options.DeepestMeters);
        var touch = Math.Max(planted, Depth(settled, options) / (2 * options.CushionMeters));
        return new(ankle, position + Vector3D.UnitY * lift, foot, touch, settled);
    }

    /// <summary>
    /// From 1 for a leg that may stand to 0 for one that kneels or lies. That one only swings from the hip, since
    /// sensors measure its knee better than the height of an instep.
    /// </summary>
    private static double Standing(Pose pose, Joint ankle, Footing footing, FootLockOptions options)
    {
        var kneeMeters = pose.Position(ankle.Parent()).Y - footing.GroundMeters;
        return double.IsNaN(kneeMeters) ? 1 : 1 - Falloff.Within(Math.Max(kneeMeters, 0), options.KneelingMeters);
    }

    /// <summary>
    /// Putting both feet on the ground would change the knees, which sensors measure better than a sole's height. So
    /// the higher foot rises with the lower one, and may hover.
    /// </summary>
    private static Target Level(Pose pose, in Target target, in Target other)
    {
        var behind = (other.Position - pose.Position(other.Ankle) - target.Position + pose.Position(target.Ankle)).Y;
        var meters = Math.Max(behind, 0) * target.Touch * other.Touch;
        return target with { Position = target.Position + Vector3D.UnitY * meters };
    }

    private static double Depth(double heightMeters, FootLockOptions options) =>
        Math.Clamp(options.CushionMeters / 2 - heightMeters, 0, 2 * options.CushionMeters);

    /// <summary>
    /// What is under the ground is lifted, along a parabola that joins "as it is" to "just under it".
    /// </summary>
    private static double Cushioned(double heightMeters, FootLockOptions options) => Math.Max(
        heightMeters + Math.Pow(Depth(heightMeters, options), 2) / (4 * options.CushionMeters),
        -options.CushionMeters / 2);

    /// <summary>How far the body must rise for a leg to keep its length, and how much that leg's say counts.</summary>
    private static (double Meters, double Weight) Rise(Pose pose, in Target target, Vector3D shift)
    {
        var knee = pose.Position(target.Ankle.Parent());
        var hip = pose.Position(target.Ankle.Parent().Parent());
        var ankle = pose.Position(target.Ankle);
        var leg = (hip - ankle).Normalized();
        var shortening = leg.Dot(target.Position - ankle - shift);
        var halfSine = Math.Sin((knee - hip).AngleTo(ankle - knee) / 2);

        // Rising does nothing for a leg that lies level.
        var upright = Math.Max(leg.Y, 0.5);
        var weight = (target.Touch + AirborneShare) / (halfSine * halfSine + Straightest);
        return (shortening * leg.Y / (upright * upright), weight);
    }

    private static void Reach(
        Pose pose, Footing footing, Joint ankle, Vector3D shiftFromHip, Rotation[] bones, FootLockOptions options)
    {
        var kneeJoint = ankle.Parent();
        var hipJoint = kneeJoint.Parent();
        var thigh = pose.Position(kneeJoint) - pose.Position(hipJoint);
        var shank = pose.Position(ankle) - pose.Position(kneeJoint);
        var wanted = thigh + shank + shiftFromHip;
        var hinge = pose.WorldFrom(hipJoint) * Vector3D.UnitX;
        var bendRadians = BendRadians(thigh, shank, hinge, wanted.Length, options);
        var bend = Rotation.Exp(hinge * (bendRadians * Standing(pose, ankle, footing, options)));
        var swing = Rotation.Between(thigh + bend * shank, wanted);
        bones[(int)hipJoint] = swing * bones[(int)hipJoint];
        bones[(int)kneeJoint] = swing * bend * bones[(int)kneeJoint];
    }

    /// <summary>
    /// The further flexion that gives a leg this length. Its steps are damped, so that a straight knee neither snaps
    /// nor bends backwards for the sake of a millimetre.
    /// </summary>
    private static double BendRadians(
        Vector3D thigh, Vector3D shank, Vector3D hinge, double lengthMeters, FootLockOptions options)
    {
        var metersPerRadian = lengthMeters < (thigh + shank).Length
            ? options.BendingMetersPerRadian
            : options.StraighteningMetersPerRadian;
        var damping = metersPerRadian * metersPerRadian;

        var radians = 0.0;
        for (var step = 0; step < 3; step++)
        {
            var turned = Rotation.Exp(hinge * radians) * shank;
            var leg = thigh + turned;
            var slope = Math.Min(leg.Dot(hinge.Cross(turned)) / leg.Length, 0);
            radians += (slope * (lengthMeters - leg.Length) - damping * radians) / (slope * slope + damping);
        }

        return radians;
    }

    /// <summary>Toes that would point into the ground lie on it.</summary>
    private static void BendToes(Pose pose, Proportions body, Joint toes, Footing footing, FootLockOptions options)
    {
        var foot = pose.WorldFrom(toes.Parent());
        var height = pose.Position(toes).Y - body.ToeHeightMeters - footing.GroundMeters;
        var (planted, _) = footing.Grip(toes == Joint.LeftFoot, options);
        var room = double.IsNaN(height) ? 1 - planted : Math.Clamp(height / body.ToeLengthMeters, 0, 1);
        var downwards = Math.Atan2(-(foot * Vector3D.UnitZ).Y, (foot * Vector3D.UnitY).Y);

        // Past upright the foot rests on its instep, as in kneeling.
        var radians = Math.Clamp(downwards - Math.Asin(room), 0, options.FurthestToeRadians)
            * (1 - Math.Clamp((downwards - 1.75) / 0.5, 0, 1));
        pose.WorldFromBone[(int)toes] = foot * Rotation.AboutX(-radians);
    }

    /// <param name="Touch">From 0 for a foot in the air to 1 for one on the ground.</param>
    /// <param name="HeightMeters">Of the sole over the ground, before the cushion. NaN on stairs.</param>
    private readonly record struct Target(
        Joint Ankle, Vector3D Position, Rotation WorldFromFoot, double Touch, double HeightMeters);
}
