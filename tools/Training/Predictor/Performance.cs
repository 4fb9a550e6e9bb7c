using VipLive.Body;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Training.Predictor;

/// <summary>The last frames of someone's true motion, and what the predictor should say of them.</summary>
internal sealed class Performance(Proportions proportions, int capacity)
{
    public const int RateHz = 30;

    private const double StillMetersPerSecond = 0.25;
    private const double SoleMeters = 0.05;
    private const double OtherMeters = 0.09;
    private const double StepMeters = 0.3;

    private readonly Pose[] poses = new Pose[capacity];
    private readonly double[] floors = new double[capacity];

    public Proportions Proportions => proportions;

    public BodySize Size { get; } = BodySize.Of(proportions.Offsets.AsSpan());

    public int Capacity => capacity;

    /// <summary>How many frames there have been.</summary>
    public int Count { get; private set; }

    /// <summary>Beyond either end, the frame at that end.</summary>
    public Pose this[int frame] => poses[Math.Clamp(frame, 0, Count - 1) % capacity];

    public void Add(Pose pose, double floorMeters = 0)
    {
        poses[Count % capacity] = pose;
        floors[Count++ % capacity] = floorMeters;
    }

    public double FloorMeters(int frame) => floors[frame % capacity];

    public Vector3D PelvisVelocity(int frame) =>
        (this[frame + 1].Positions[0] - this[frame - 1].Positions[0]) * (RateHz / 2.0);

    /// <summary>A varied limb may pass through the floor, and must not make the rest of the body hover.</summary>
    public double LowestMeters(int frame)
    {
        var lowest = double.PositiveInfinity;
        for (ContactPoint point = 0; (int)point < ContactPoints.Count; point++)
            lowest = Math.Min(lowest, point.Underside(this[frame], proportions).Y);
        return Math.Max(lowest, FloorMeters(frame) - SoleMeters / 2);
    }

    /// <summary>By <see cref="ContactPoint"/>: 1 if it is still and bears on something, and else 0.</summary>
    public void Contacts(int frame, Span<float> contacts)
    {
        var lowestMeters = LowestMeters(frame);
        var pelvisSpeed = PelvisVelocity(frame).Length;
        for (ContactPoint point = 0; (int)point < ContactPoints.Count; point++)
        {
            Vector3D At(int offset) => point.Underside(this[frame + offset], proportions);
            var here = At(0);
            var heightMeters = here.Y - lowestMeters;
            var isSole = (int)point < ContactPoints.SoleCount;
            var isLow = heightMeters < (isSole ? SoleMeters : OtherMeters)
                || (point == ContactPoint.Seat && IsOnChair(this[frame]));
            contacts[(int)point] = 0;
            if (!isLow && !(isSole && heightMeters < StepMeters))
                continue;

            // A sole that keeps quite still while the body travels is on a step. At the top of a jump all is still too,
            // but falling.
            var speed = ((At(1) - here).Length + (At(-1) - here).Length) * (RateHz / 2.0);
            var isOnStep = speed < StillMetersPerSecond / 2.5 && pelvisSpeed > StillMetersPerSecond;
            var isFalling = (At(2).Y + At(-2).Y - 2 * here.Y) * (RateHz * RateHz / 4.0) < -5;
            contacts[(int)point] = speed < StillMetersPerSecond && (isLow || isOnStep) && !isFalling ? 1 : 0;
        }
    }

    /// <summary>With level thighs, and the body too far behind the feet to balance on them.</summary>
    private bool IsOnChair(Pose pose)
    {
        var feet = (pose.Position(Joint.LeftAnkle) + pose.Position(Joint.RightAnkle)) / 2;
        return (pose.WorldFrom(Joint.LeftHip) * Vector3D.UnitY).Y < 0.55
            && (pose.WorldFrom(Joint.RightHip) * Vector3D.UnitY).Y < 0.55
            && (pose.Position(Joint.Spine2) - feet).Horizontal.Length > 0.5 * Size.Thigh;
    }
}
