using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// A chain at one instant: its variables, and what was measured then. Frames are reused, so nothing here allocates
/// later.
/// </summary>
internal sealed class Frame(Chain chain, Constants constants)
{
    public double TimeSeconds { get; set; }
    public Constants Constants { get; set; } = constants;

    /// <summary>These four are indexed as the chain's lists are.</summary>
    public BodyState[] Bodies { get; } = [.. chain.Bodies.Select(body => new BodyState(body.IsPerson))];

    public PersonFrame[] People { get; } = [.. chain.People.Select(_ => new PersonFrame())];
    public ImuReading[] Readings { get; } = new ImuReading[chain.Imus.Length];
    public View[] Views { get; } = [.. chain.Views.Select(_ => new View())];

    public CameraPose CameraPose(ChainView view) => view.Handheld is { } camera
        ? new(Bodies[camera.Slot].WorldFromBone[0], Bodies[camera.Slot].Position)
        : Constants.StaticCamera(view.Camera);

    public bool IsInView(Chain chain, ChainBody person)
    {
        for (var slot = 0; slot < Views.Length; slot++)
        {
            if (Views[slot].IsPresent && chain.Views[slot].Person == person)
                return true;
        }

        return false;
    }

    public TrackingState StateOf(Chain chain, ChainBody person, bool isInView)
    {
        var heard = 0;
        var silent = 0;
        for (var slot = 0; slot < Readings.Length; slot++)
        {
            if (chain.Imus[slot].Body == person)
                (heard, silent) = Readings[slot].IsPresent ? (heard + 1, silent) : (heard, silent + 1);
        }

        return heard == 0 && !isInView ? TrackingState.Lost
            : silent > 0 ? TrackingState.Degraded
            : TrackingState.Tracking;
    }
}

/// <summary>What an IMU read at a frame, in its own world turned Y-up.</summary>
internal struct ImuReading
{
    public bool IsPresent;
    public Rotation YUpFromSensor;

    /// <summary>The doubt that comes from bridging a gap between samples.</summary>
    public double GapRadians;

    /// <summary>
    /// The mounting when the frame was read. It gives the axes of <see cref="ShakeDensity"/> and <see cref="Error"/>.
    /// </summary>
    public Rotation BoneFromSensor;

    /// <summary>The spectral density of the sensor's shake around this time, in rad² s.</summary>
    public Vector3D ShakeDensity;

    /// <summary>Without gravity, and averaged as a second difference of positions averages it.</summary>
    public Vector3D Acceleration;

    /// <summary>The acceleration's rate of change, which only calibration needs.</summary>
    public Vector3D Jerk;

    /// <summary>The delay of the acceleration that reading it assumed.</summary>
    public double AccelerationDelaySeconds;

    /// <summary>How much of the acceleration's average the samples cover, from 0 to 1.</summary>
    public double AccelerationCoverage;

    /// <summary>Whether later samples had come, so that no more can change this.</summary>
    public bool IsComplete;

    public RotationError Error;
}

/// <summary>How far a bone is from a rotation expected of it.</summary>
internal struct RotationError
{
    /// <summary>Log(expected⁻¹ · bone), in the bone's frame.</summary>
    public Vector3D Radians;

    /// <summary>
    /// The derivative by the bone's step: expected⁻¹ Exp(δ) bone = Exp(expected⁻¹ δ) expected⁻¹ bone.
    /// </summary>
    public Matrix3 ByBone;

    public void Update(Rotation expected, Rotation worldFromBone)
    {
        Radians = (expected.Inverse() * worldFromBone).Log();
        ByBone = Rotation.InverseLeftJacobian(Radians) * expected.Inverse().ToMatrix();
    }
}

/// <summary>What is known of a person at a frame besides the sensors' readings.</summary>
internal sealed class PersonFrame
{
    public const int SolePoints = 4;

    /// <summary>The probability that the left heel, left ball, right heel and right ball are planted.</summary>
    public double[] Contacts { get; } = new double[SolePoints];

    /// <summary>By joint: what the motion predictor expects of bones that carry no sensor.</summary>
    public BoneGuess[] Guesses { get; } = new BoneGuess[Skeleton.JointCount];

    /// <summary>
    /// For each of <see cref="PoseModel.Joints"/>: how fast it is likely to move, as a multiple of the usual.
    /// </summary>
    public double[] SpeedScales { get; } = [.. Enumerable.Repeat(1.0, PoseModel.JointCount)];

    /// <summary>
    /// How far the predictor has the left and the right upper arm from hanging down the trunk. 0 without a prediction.
    /// </summary>
    public double[] ArmElevationsRadians { get; } = new double[2];

    public Vector3D ExpectedVelocity { get; set; }

    /// <summary>Zero where nothing is expected.</summary>
    public Vector3D InverseVelocityDeviation { get; set; }

    /// <summary>Out of view in a refinement: where the path that joins both ends of the absence runs.</summary>
    public Vector3D? ExpectedPosition { get; set; }

    /// <summary>The calibration pose that is being held, if any.</summary>
    public Hold? Hold { get; set; }

    /// <summary>By joint: how far its pose is a new one. Below 1 only while calibrating.</summary>
    public double[] Novelties { get; } = [.. Enumerable.Repeat(1.0, Skeleton.JointCount)];

    /// <summary>The <see cref="JointCoordinates"/> of <see cref="PoseModel.Joints"/>.</summary>
    public Vector3D[] Coordinates { get; } = new Vector3D[PoseModel.JointCount];

    /// <summary>Their derivative by the joint's own bone. That by its parent is the negative.</summary>
    public Matrix3[] CoordinatesByBone { get; } = new Matrix3[PoseModel.JointCount];

    /// <summary>
    /// How much what was learned of natural poses counts. A calibration pose is not one, and has its own prior.
    /// </summary>
    public double NaturalShare(Joint joint) => Math.Min(Hold is null ? 1 : 0.1, Novelties[(int)joint]);

    /// <summary>A joint's rotation is parent⁻¹ · bone, so steps turn it by parent⁻¹ (δ bone - δ parent).</summary>
    public void UpdateCoordinates(BodyState body)
    {
        for (var index = 0; index < PoseModel.JointCount; index++)
        {
            var joint = PoseModel.Joints[index];
            var parentFromWorld = body.WorldFromBone[(int)joint.Parent()].Inverse();
            Coordinates[index] =
                JointCoordinates.Of(joint, parentFromWorld * body.WorldFromBone[(int)joint], out var derivative);
            CoordinatesByBone[index] = derivative * parentFromWorld.ToMatrix();
        }
    }

    public FootContacts FootContacts => new(Contacts[0] > 0.5, Contacts[1] > 0.5, Contacts[2] > 0.5, Contacts[3] > 0.5);
}

internal struct BoneGuess
{
    public bool IsPresent;
    public Rotation WorldFromBone;
    public Vector3D InverseDeviation;
    public RotationError Error;
}

/// <summary>A time during which a subject held the calibration pose.</summary>
/// <param name="Times">On the session's clock.</param>
/// <param name="Anchor">Where on the floor they stood, if that is what fixes the world's origin.</param>
internal sealed record Hold(TimeRange Times, Vector3D? Anchor)
{
    /// <summary>By joint: the root mean square angle by which the bone's sensor moved meanwhile.</summary>
    public double[] SwayRadians { get; init; } = new double[Skeleton.JointCount];
}

/// <summary>One person's keypoints in one camera, resampled to a frame's time.</summary>
internal sealed class View
{
    public bool IsPresent { get; set; }

    /// <summary>The camera's delay that the resampling assumed.</summary>
    public double DelaySeconds { get; set; }

    /// <summary>From the camera to the person. It turns angles into metres, and is not a variable.</summary>
    public double DistanceMeters { get; set; }

    public ViewPoint[] Points { get; } = new ViewPoint[Landmarks.Count];
}

internal struct ViewPoint
{
    /// <summary>0 if unseen.</summary>
    public double Confidence;

    /// <summary>In the image plane at depth 1; Z is 0.</summary>
    public Vector3D Seen;

    public Vector3D SeenPerSecond;

    /// <summary>These four are derived from the variables.</summary>
    public bool IsUsable;

    public Vector3D ErrorMeters;
    public Vector3D InCamera;
    public Vector3D FromJoint;
}
