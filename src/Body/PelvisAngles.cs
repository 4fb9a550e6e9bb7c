namespace VipLive.Body;

/// <summary>
/// The pelvis against the world, in degrees. It is turned first, then tipped sideways and then tilted, so that
/// obliquity and tilt mean the same whichever way the subject faces.
/// </summary>
/// <param name="Tilt">Forwards.</param>
/// <param name="Obliquity">With the left side up.</param>
/// <param name="Heading">To the left of +Z, within half a turn.</param>
internal readonly record struct PelvisAngles(double Tilt, double Obliquity, double Heading)
{
    public static PelvisAngles Of(Pose pose)
    {
        var m = pose.WorldFrom(Joint.Pelvis).ToMatrix();
        return new(
            double.RadiansToDegrees(Math.Atan2(-m[1, 2], m[1, 1])),
            double.RadiansToDegrees(Math.Atan2(m[1, 0], double.Hypot(m[0, 0], m[2, 0]))),
            double.RadiansToDegrees(Math.Atan2(-m[2, 0], m[0, 0])));
    }
}
