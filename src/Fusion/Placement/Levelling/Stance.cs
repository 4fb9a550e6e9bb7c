using VipLive.Body;
using VipLive.Fusion.Placement.Starting;

namespace VipLive.Fusion.Placement.Levelling;

/// <summary>Someone's legs and trunk at one instant, in the axes and the unit of a calibration file.</summary>
/// <param name="Axis">The direction from between the ankles to between the shoulders.</param>
/// <param name="Size">The length of a shank, a thigh and the trunk together.</param>
/// <param name="Crookedness">How far a knee or the hips are from a straight body, as a share of the size.</param>
internal sealed record Stance(Vector3D LeftAnkle, Vector3D RightAnkle, Vector3D Axis, double Size, double Crookedness)
{
    /// <summary>Null unless both legs and the trunk were seen, in about a person's proportions.</summary>
    /// <param name="metersPerUnit">What the cameras' positions were multiplied by to triangulate the person.</param>
    public static Stance? Of(Triangulated person, double metersPerUnit)
    {
        if (person is not { Hips: { } hips, Shoulders: { } shoulders }
            || Leg(person, Landmark.LeftHip, Landmark.LeftKnee, Landmark.LeftAnkle) is not { } left
            || Leg(person, Landmark.RightHip, Landmark.RightKnee, Landmark.RightAnkle) is not { } right)
        {
            return null;
        }

        var trunk = (shoulders - hips).Length;
        var leg = (left.Length + right.Length) / 2;
        if (leg / trunk is not (> 1 and < 2.6))
            return null;
        var feet = (left.Ankle + right.Ankle) / 2;
        var axis = (shoulders - feet).Normalized();
        var bend = Math.Max(axis.Cross(hips - feet).Length, Math.Max(left.Bend, right.Bend));
        var size = leg + trunk;
        return new(left.Ankle / metersPerUnit, right.Ankle / metersPerUnit, axis, size / metersPerUnit, bend / size);
    }

    /// <summary><see cref="Size"/> of a skeleton, in metres.</summary>
    public static double SizeOf(Proportions body) =>
        body.RestPosition(Joint.LeftShoulder).Y - body.RestPosition(Joint.LeftAnkle).Y;

    public Vector3D LowerAnkle(Vector3D up) => up.Dot(LeftAnkle) < up.Dot(RightAnkle) ? LeftAnkle : RightAnkle;

    private static (Vector3D Ankle, double Length, double Bend)? Leg(
        Triangulated person, Landmark hipMark, Landmark kneeMark, Landmark ankleMark)
    {
        if (person[hipMark] is not { } hip || person[kneeMark] is not { } knee || person[ankleMark] is not { } ankle)
            return null;
        var bend = (hip - ankle).Normalized().Cross(knee - ankle).Length;
        return (ankle, (hip - knee).Length + (knee - ankle).Length, bend);
    }
}
