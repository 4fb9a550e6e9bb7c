namespace VipLive.Body;

/// <summary>
/// A knee's or elbow's <see cref="JointCoordinates"/>: flexion θ about the hinge j, then deviation φ about the normal n = a × j, then
/// twist ψ about the bone a. They are given as the vector θ j + φ n + ψ a.
/// </summary>
/// <remarks>
/// A swing's rotation vector would stretch the same deviation more the further the joint is bent, so that whatever holds a joint to
/// its hinge would also straighten it. These angles mean the same at every flexion.
///
/// With d the turned bone and s = j·d = sin φ, a step δ is j dθ + n' dφ + d dψ, where n' = d × j / cos φ. Its products with n', j
/// and d give dφ = n'·δ, dθ = (j - s d)·δ / (1 - s²) and dψ = (d - s j)·δ / (1 - s²).
/// </remarks>
internal readonly struct Hinge
{
    /// <summary>With the arm out to the side, the elbow of the CMU clips bends forwards and this much upwards.</summary>
    public const double ElbowTiltRadians = Math.PI / 6;

    // Keeps the derivative finite when the bone lies along the hinge, where flexion has no direction.
    private const double SmallestSquaredCosine = 1e-4;

    private static readonly Hinge Knee = new(Vector3D.UnitX, Vector3D.UnitY);
    private static readonly Hinge LeftElbow = new(Rotation.AboutX(-ElbowTiltRadians) * -Vector3D.UnitY, Vector3D.UnitX);
    private static readonly Hinge RightElbow = new(-LeftElbow.FlexionAxis, Vector3D.UnitX);

    private readonly Vector3D twistAxis;

    private Hinge(Vector3D flexionAxis, Vector3D twistAxis)
    {
        FlexionAxis = flexionAxis;
        DeviationAxis = twistAxis.Cross(flexionAxis);
        this.twistAxis = twistAxis;
    }

    /// <summary>In the parent bone's frame. Bending is a positive turn about it.</summary>
    public Vector3D FlexionAxis { get; }

    public Vector3D DeviationAxis { get; }

    /// <summary>Null for a joint that is no hinge.</summary>
    public static Hinge? Of(Joint joint) => joint switch
    {
        Joint.LeftKnee or Joint.RightKnee => Knee,
        Joint.LeftElbow => LeftElbow,
        Joint.RightElbow => RightElbow,
        _ => null,
    };

    public Vector3D Coordinates(Rotation parentFromBone)
    {
        var direction = parentFromBone * twistAxis;
        var hingeInBone = parentFromBone.Inverse() * FlexionAxis;

        // Counted from a right angle, so that the angle wraps as far as can be from the joint's range.
        var flexion = Math.PI / 2 + Math.Atan2(-direction.Dot(twistAxis), -direction.Dot(DeviationAxis));
        var deviation = Math.Asin(Math.Clamp(direction.Dot(FlexionAxis), -1, 1));
        var twist = Math.Atan2(-hingeInBone.Dot(DeviationAxis), hingeInBone.Dot(FlexionAxis));
        return FlexionAxis * flexion + DeviationAxis * deviation + twistAxis * twist;
    }

    /// <summary>How the coordinates change when the rotation becomes Exp(δ) times itself.</summary>
    public Matrix3 Derivative(Rotation parentFromBone)
    {
        var direction = parentFromBone * twistAxis;
        var sine = direction.Dot(FlexionAxis);
        var squaredCosine = Math.Max(1 - sine * sine, SmallestSquaredCosine);
        return Matrix3.Outer(FlexionAxis, (FlexionAxis - direction * sine) / squaredCosine)
            + Matrix3.Outer(DeviationAxis, direction.Cross(FlexionAxis) / Math.Sqrt(squaredCosine))
            + Matrix3.Outer(twistAxis, (direction - FlexionAxis * sine) / squaredCosine);
    }

    public Rotation ToRotation(Vector3D coordinates) =>
        Rotation.Exp(FlexionAxis * coordinates.Dot(FlexionAxis))
        * Rotation.Exp(DeviationAxis * coordinates.Dot(DeviationAxis))
        * Rotation.Exp(twistAxis * coordinates.Dot(twistAxis));
}
