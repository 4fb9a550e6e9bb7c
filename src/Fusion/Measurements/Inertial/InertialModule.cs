using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>IMUs: the orientation of a bone or a hand-held camera, and the acceleration of a point on it.</summary>
internal sealed class InertialModule : IMeasurementModule
{
    // The joints at the far ends of the limbs' long bones.
    private static readonly Joint[] PivotJoints =
        [Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle, Joint.LeftElbow, Joint.RightElbow];

    private readonly ConstantLayout layout;
    private readonly InertialOptions options;

    // By subject.
    private readonly Pivot[][] pivots;

    public InertialModule(ConstantLayout layout, InertialOptions options)
    {
        this.layout = layout;
        this.options = options;
        layout.Slots.Add(layout.Session.Imus.Select(imu => new ImuConstants(layout, imu, options)).ToArray());
        pivots = [.. layout.Session.Subjects.Select((_, subject) => AddPivots(subject))];
    }

    public SensorKind Kind => SensorKind.Imu;

    public void AddSlots(Chain chain) => chain.Slots.Add<ChainImu[]>(
    [
        .. from body in chain.Bodies
           from imu in chain.Session.Imus.Index()
           where (body.IsPerson ? imu.Item.SubjectIndex : imu.Item.CameraIndex) == body.Owner
           let bone = body.IsPerson ? imu.Item.Segment.Bone() : Joint.Pelvis
           let passed = body.IsPerson ? Array.FindAll(pivots[body.Owner], pivot => bone.IsAtOrBelow(pivot.Joint)) : []
           select new ChainImu(imu.Index, body, bone, layout.Imu(imu.Index), passed),
    ]);

    public void AddTracks(Evidence evidence, Take? take) =>
        evidence.Slots.Add(layout.Session.Imus.Select((_, imu) => new ImuTrack(take?.ImuSamples[imu])).ToArray());

    public IMeasurementBuffer CreateBuffer(double keptSeconds) => new ImuBuffer(layout.Session, keptSeconds);

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new InertialWindow(chain, stepSeconds, use, options);

    private Pivot[] AddPivots(int subject)
    {
        var measured = layout.Session.WornBones(subject);
        return
        [
            .. from joint in PivotJoints
               where layout.Calibration == SelfCalibration.Full
               where Skeleton.Joints.Any(bone => measured.Has(bone) && bone.IsAtOrBelow(joint))
               let prior = joint > Joint.Head
                   ? Gaussian.Of(default, options.ArmPivotMeters)
                   : Gaussian.Of(default, options.LegPivotMeters)
               select new Pivot(joint, layout.Add(new(layout.Subject(subject), $"pivot at {joint}", prior)
               {
                   IsEstimated = true,
                   LargestStep = 0.1,
               })),
        ];
    }
}
