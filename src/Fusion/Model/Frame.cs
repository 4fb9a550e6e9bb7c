using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// A chain at one instant: its variables, and in its slots what was measured and expected then. Frames are reused, so
/// nothing here allocates later.
/// </summary>
internal sealed class Frame(Chain chain, Constants constants)
{
    public double TimeSeconds { get; set; }

    public Constants Constants { get; set; } = constants;

    /// <summary>Indexed as the chain's bodies are.</summary>
    public BodyState[] Bodies { get; } = [.. chain.Bodies.Select(body => new BodyState(body.IsPerson))];

    /// <summary>Indexed as the chain's people are.</summary>
    public PersonFrame[] People { get; } = [.. chain.People.Select(_ => new PersonFrame())];

    public Slots Slots { get; } = new();

    public bool IsAnyoneInView => Array.Exists(People, person => person.IsInView);
}

/// <summary>What every module may ask of a person at a frame.</summary>
internal sealed class PersonFrame
{
    /// <summary>The bones whose rotations a sensor gave.</summary>
    public BoneSet MeasuredBones { get; set; }

    /// <summary>Whether a sensor that the person wears gave nothing.</summary>
    public bool HasSilentSensor { get; set; }

    public bool IsInView { get; set; }

    /// <summary>Where a headset has the head's joint, if one does.</summary>
    public Vector3D? MeasuredHead { get; set; }

    /// <summary>Whether a camera or a headset says where the person is.</summary>
    public bool IsLocated => IsInView || MeasuredHead is not null;

    /// <summary>The calibration pose that is being held, if any.</summary>
    public Hold? Hold { get; set; }

    /// <summary>The <see cref="JointCoordinates"/> of <see cref="PoseModel.Joints"/>.</summary>
    public Vector3D[] Coordinates { get; } = new Vector3D[PoseModel.JointCount];

    /// <summary>Their derivative by the joint's own bone. That by its parent is the negative.</summary>
    public Matrix3[] CoordinatesByBone { get; } = new Matrix3[PoseModel.JointCount];

    /// <param name="isInView">Live, a person is in view for a moment after their last picture.</param>
    public TrackingState State(bool isInView) =>
        MeasuredBones.IsEmpty && !isInView ? TrackingState.Lost
        : HasSilentSensor ? TrackingState.Degraded
        : TrackingState.Tracking;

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
}
