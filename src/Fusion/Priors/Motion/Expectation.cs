using System.Runtime.CompilerServices;
using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>What a person's recent readings lead one to expect of them at a frame.</summary>
internal sealed class Expectation
{
    /// <summary>By joint: what the motion predictor expects of bones that carry no sensor.</summary>
    public BoneGuess[] Guesses { get; } = new BoneGuess[Skeleton.JointCount];

    /// <summary>The rest of what it expects. Null where it did not run.</summary>
    public Prediction? Predicted { get; set; }

    /// <summary>
    /// For each of <see cref="PoseModel.Joints"/>: how fast it is likely to move, as a multiple of the usual.
    /// </summary>
    public double[] SpeedScales { get; } = new double[PoseModel.JointCount];

    /// <summary>By joint: how far its pose is a new one. Below 1 only while calibrating.</summary>
    public double[] Novelties { get; } = new double[Skeleton.JointCount];

    /// <summary>By joint: how much what was learned of natural poses counts.</summary>
    public double[] NaturalShares { get; } = new double[Skeleton.JointCount];

    /// <summary>That of a treadmill's belt, over which the predicted velocity counts. Zero on the floor.</summary>
    public Vector3D GroundVelocity { get; set; }

    /// <summary>The height of the ground under them.</summary>
    public double GroundMeters { get; set; }

    /// <summary>Whether that height is changing from step to step.</summary>
    public bool IsOnFlight { get; set; }

    /// <summary>
    /// Out of view: the place on a treadmill, or in a refinement the path that joins both ends of the absence.
    /// </summary>
    public Vector3D? Position { get; set; }
}

/// <param name="Velocity">Of the pelvis.</param>
/// <param name="Contacts">The probability that each point is planted.</param>
/// <param name="LeftArmRadians">How far the upper arm is from hanging down the trunk.</param>
internal readonly record struct Prediction(
    Vector3D Velocity,
    Vector3D InverseVelocityDeviation,
    ContactValues Contacts,
    double LeftArmRadians,
    double RightArmRadians);

/// <summary>A number for each <see cref="ContactPoint"/>.</summary>
[InlineArray(ContactPoints.Count)]
internal struct ContactValues
{
    private double element;
}

internal struct BoneGuess
{
    public bool IsPresent;
    public Rotation WorldFromBone;
    public Vector3D InverseDeviation;

    /// <summary>Prepared by <see cref="PredictionFactor"/>.</summary>
    public RotationError Error;
}

internal static class MotionSlots
{
    extension(Evidence evidence)
    {
        /// <summary>By subject.</summary>
        public MotionMemory[] Memories => evidence.Slots.Get<MotionMemory[]>();
    }

    extension(Frame frame)
    {
        /// <summary>Indexed as the chain's people are.</summary>
        public Expectation[] Expectations => frame.Slots.Get<Expectation[]>();
    }
}
