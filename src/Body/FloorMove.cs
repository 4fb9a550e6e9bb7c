namespace VipLive.Body;

/// <summary>A turn about the world's Y axis, and then a shift. The default moves nothing.</summary>
internal readonly record struct FloorMove(double YawRadians, Vector3D Shift)
{
    public static Vector3D operator *(FloorMove move, Vector3D point) => Rotation.AboutY(move.YawRadians) * point + move.Shift;

    public static Rotation operator *(FloorMove move, Rotation rotation) => Rotation.AboutY(move.YawRadians) * rotation;

    public static Pose operator *(FloorMove move, Pose pose) => move == default
        ? pose
        : new(Array.ConvertAll(pose.WorldFromBone, bone => move * bone), Array.ConvertAll(pose.Positions, at => move * at));

    /// <summary>The move with this turn that takes one point to another.</summary>
    public static FloorMove Taking(Vector3D from, Vector3D to, double yawRadians) =>
        new(yawRadians, to - Rotation.AboutY(yawRadians) * from);

    public FloorMove Inverse() => Taking(Shift, default, -YawRadians);
}
