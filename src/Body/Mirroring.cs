namespace VipLive.Body;

/// <summary>Reflection across the plane X = 0, which at rest exchanges the body's left and right.</summary>
internal static class Mirroring
{
    public static Vector3D Mirrored(this Vector3D vector) => new(-vector.X, vector.Y, vector.Z);

    public static Rotation Mirrored(this Rotation rotation) => new(rotation.W, rotation.X, -rotation.Y, -rotation.Z);

    /// <summary>The same segment on the other side of the body.</summary>
    public static Segment Mirror(this Segment segment) =>
        segment <= Segment.Head ? segment : (int)segment % 2 == 1 ? segment + 1 : segment - 1;
}
