using System.Text.Json;

namespace VipLive.Body;

/// <summary>The angles of one side. Rotation is positive inwards. docs/sports-lab.md defines each.</summary>
internal enum LimbAngle
{
    HipFlexion, HipAdduction, HipRotation,
    KneeFlexion, KneeAdduction, KneeRotation,
    AnkleDorsiflexion, AnkleInversion, AnkleRotation,
    ShoulderPlane, ShoulderElevation, ShoulderRotation, ShoulderFlexion, ShoulderAbduction,
    ElbowFlexion, ElbowPronation,
}

/// <summary>The thorax against the pelvis. Positive: forwards, bending to the right, and turning to the left.</summary>
internal enum TrunkAngle
{
    Flexion, Bending, Rotation,
}

/// <summary>A pose's joint angles in degrees, by the conventions of the International Society of Biomechanics (ISB).</summary>
internal sealed class JointAngles
{
    private const int PerSide = (int)LimbAngle.ElbowPronation + 1;

    private readonly double[] degrees = new double[Names.Count];

    public JointAngles(Pose pose)
    {
        MeasureSide(pose, isLeft: true);
        MeasureSide(pose, isLeft: false);
        var trunk = EulerAngles.Of(AnatomicalFrames.PelvisFromThorax(pose));
        Store(IndexOf(TrunkAngle.Flexion), -trunk.Z, trunk.X, trunk.Y);
    }

    /// <summary>Such as <c>left_knee_flexion</c>, in the order of <see cref="Degrees"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. NamesOf<LimbAngle>("left"), .. NamesOf<LimbAngle>("right"), .. NamesOf<TrunkAngle>("trunk")];

    public ReadOnlySpan<double> Degrees => degrees;

    public double this[LimbAngle angle, bool isLeft] => degrees[IndexOf(angle, isLeft)];

    public double this[TrunkAngle angle] => degrees[IndexOf(angle)];

    public static int IndexOf(LimbAngle angle, bool isLeft) => (isLeft ? 0 : PerSide) + (int)angle;

    public static int IndexOf(TrunkAngle angle) => 2 * PerSide + (int)angle;

    private static IEnumerable<string> NamesOf<T>(string prefix)
        where T : struct, Enum => Enum.GetNames<T>().Select(name => $"{prefix}_{JsonNamingPolicy.SnakeCaseLower.ConvertName(name)}");

    private void MeasureSide(Pose pose, bool isLeft)
    {
        EulerAngles Leg(Joint left) => EulerAngles.Of(AnatomicalFrames.Of(pose, left, isLeft));
        var hip = Leg(Joint.LeftHip);
        var knee = Leg(Joint.LeftKnee);
        var ankle = Leg(Joint.LeftAnkle);
        Store(IndexOf(LimbAngle.HipFlexion, isLeft), hip.Z, hip.X, hip.Y, -knee.Z, knee.X, knee.Y, ankle.Z, ankle.X, ankle.Y);

        // Y X Y cannot tell its first angle from its third when the arm hangs. Their sum, the twist, stays defined.
        var (humerus, forearm) = AnatomicalFrames.Arm(pose, isLeft);
        var toElbow = humerus * -Vector3D.UnitY;
        var elevation = toElbow.AngleTo(-Vector3D.UnitY);
        var plane = elevation < 1e-6 ? 0 : Math.Atan2(toElbow.X, toElbow.Z);
        var (sine, cosine) = Math.SinCos(plane);
        Store(IndexOf(LimbAngle.ShoulderPlane, isLeft), plane, elevation, humerus.YawRadians, elevation * sine, elevation * cosine);

        // Pronation runs from 0 to about a half turn, so it must not wrap there.
        var elbow = EulerAngles.Of(forearm).Unwrapped(new(0, 0, Math.PI / 2));
        Store(IndexOf(LimbAngle.ElbowFlexion, isLeft), elbow.Z, elbow.Y);
    }

    private void Store(int index, params ReadOnlySpan<double> radians)
    {
        foreach (var angle in radians)
            degrees[index++] = double.RadiansToDegrees(angle);
    }
}
