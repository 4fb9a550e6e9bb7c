using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// The values of the slow and constant variables. They form a plain vector, rotations included, so that priors,
/// cached information and easing are all linear. After changing <see cref="Values"/>, call <see cref="Decode"/>.
/// </summary>
internal sealed class Constants
{
    private readonly Proportions[] initialProportions;
    private readonly Vector3D[][] offsets;
    private readonly Vector3D[][] poseMeans;
    private readonly Rotation[] boneFromSensor;
    private readonly Rotation[] worldFromCamera;

    public Constants(ConstantLayout layout)
        : this(
            layout,
            [.. layout.Session.Subjects.Select(subject => subject.InitialProportions())],
            new(layout.Session)) =>
        Decode();

    private Constants(ConstantLayout layout, Proportions[] initialProportions, NoiseLevels noise)
    {
        Noise = noise;
        Layout = layout;
        this.initialProportions = initialProportions;
        Values = new double[layout.Count];
        offsets = [.. initialProportions.Select(_ => new Vector3D[Skeleton.JointCount])];
        poseMeans = [.. initialProportions.Select(_ => new Vector3D[PoseModel.JointCount])];
        boneFromSensor = new Rotation[layout.Session.Imus.Count];
        worldFromCamera = new Rotation[layout.Session.Cameras.Count];
    }

    public ConstantLayout Layout { get; }
    public double[] Values { get; }

    /// <summary>They are learned beside the other constants, and travel with them.</summary>
    public NoiseLevels Noise { get; set; }

    /// <summary>The time at which headings and delays have their stated values.</summary>
    public double ReferenceSeconds { get; private set; }

    /// <summary>Each pair of a variable and its rate of change.</summary>
    public IEnumerable<(int Value, int Rate)> Rates() =>
        Enumerable.Range(0, boneFromSensor.Length)
            .Select(ConstantLayout.Imu)
            .Select(imu => (imu.Heading, imu.HeadingRate))
            .Concat(
                Enumerable.Range(0, worldFromCamera.Length).Select(Layout.Camera)
                    .Select(camera => (camera.Delay, camera.Skew)));

    /// <summary>A copy that describes the same headings and delays from another reference time.</summary>
    public Constants At(double referenceSeconds)
    {
        var copy = new Constants(Layout, initialProportions, Noise) { ReferenceSeconds = referenceSeconds };
        Values.CopyTo(copy.Values, 0);
        foreach (var (value, rate) in Rates())
            copy.Values[value] += Values[rate] * (referenceSeconds - ReferenceSeconds);
        copy.Decode();
        return copy;
    }

    public void Decode()
    {
        for (var imu = 0; imu < boneFromSensor.Length; imu++)
            boneFromSensor[imu] = Rotation.Exp(Vector(ConstantLayout.Imu(imu).Mounting));
        for (var camera = 0; camera < worldFromCamera.Length; camera++)
            worldFromCamera[camera] = Rotation.Exp(Vector(Layout.Camera(camera).Rotation));
        for (var subject = 0; subject < offsets.Length; subject++)
        {
            var places = Layout.Subject(subject);
            foreach (var joint in Skeleton.Joints)
            {
                offsets[subject][(int)joint] = initialProportions[subject][joint];
                foreach (var (length, perMeter) in BodyLengths.EffectsOn(joint))
                    offsets[subject][(int)joint] += perMeter * Values[places.Lengths + length];
            }

            PoseModel.Mean.CopyTo(poseMeans[subject], 0);
            for (var habit = 0; habit < PoseModel.HabitCount; habit++)
            {
                for (var joint = 0; joint < PoseModel.JointCount; joint++)
                    poseMeans[subject][joint] += PoseModel.Habit(habit)[joint] * Values[places.Habit + habit];
            }
        }
    }

    public Vector3D Vector(int start) => Vector3D.Read(Values.AsSpan(start));

    public Matrix3 Matrix(int start) => new(Vector(start), Vector(start + 3), Vector(start + 6));

    /// <summary>
    /// How a change of the rotation vector at this place turns its rotation: Exp(θ + d) = Exp(J d) Exp(θ).
    /// </summary>
    public Matrix3 RotationJacobian(int start) => Rotation.InverseLeftJacobian(Vector(start)).Inverse();

    public Rotation BoneFromSensor(int imu) => boneFromSensor[imu];

    public double AccelerationDelaySeconds(int imu) => Values[ConstantLayout.Imu(imu).AccelerationDelay];

    /// <summary>The turn about Y from a sensor's own world to ours.</summary>
    public double HeadingRadians(int imu, double timeSeconds)
    {
        var places = ConstantLayout.Imu(imu);
        var facing = Layout.Session.Imus[imu].SubjectIndex is { } subject ? Values[Layout.Subject(subject).Facing] : 0;
        return facing + Values[places.Heading] + Values[places.HeadingRate] * (timeSeconds - ReferenceSeconds);
    }

    /// <summary>The rotation of the bone that a reading implies.</summary>
    public Rotation MeasuredBone(int imu, double timeSeconds, Rotation yUpFromSensor) =>
        Rotation.AboutY(HeadingRadians(imu, timeSeconds)) * yUpFromSensor * boneFromSensor[imu].Inverse();

    public ReadOnlySpan<Vector3D> Offsets(int subject) => offsets[subject];

    /// <summary>The skeleton before refinement, which is enough for the parts that scale with height.</summary>
    public Proportions InitialProportions(int subject) => initialProportions[subject];

    public Proportions Proportions(int subject) => initialProportions[subject] with { Offsets = [.. offsets[subject]] };

    public ReadOnlySpan<Vector3D> PoseMean(int subject) => poseMeans[subject];

    public CameraPose StaticCamera(int camera) => new(worldFromCamera[camera], Vector(Layout.Camera(camera).Position));

    public double DelaySeconds(int camera, double timeSeconds) =>
        Values[Layout.Camera(camera).Delay] + Values[Layout.Camera(camera).Skew] * (timeSeconds - ReferenceSeconds);

    public double FocalScale(int camera) => Math.Exp(Values[Layout.Camera(camera).Focal]);
}
