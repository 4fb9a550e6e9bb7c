using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// One person in one frame, with all that the sampler needs. It shares nothing with the frame, so another thread can
/// have it.
/// </summary>
internal sealed class Snapshot
{
    private readonly Vector3D[] offsets;
    private readonly List<Ray>[] rays = [.. Enumerable.Range(0, Landmarks.Count).Select(_ => new List<Ray>())];

    public Snapshot(Chain chain, Frame frame, ChainBody person, RecoveryOptions options)
    {
        Options = options;
        var constants = frame.Constants;
        Start = frame.Bodies[person.Slot].Copy();
        offsets = constants.Offsets(person.Owner).ToArray();
        Measured = frame.People[person.Slot].MeasuredBones;
        foreach (var (imu, reading) in chain.Imus.Zip(frame.Readings)
            .Where(each => each.First.Body == person && each.Second.IsPresent))
        {
            Readings[(int)imu.Bone] = reading.WorldFromBone;
        }
        foreach (var (source, view) in chain.Views.Zip(frame.Views)
            .Where(each => each.First.Person == person && each.Second.IsPresent))
        {
            var camera = frame.CameraPose(source);
            foreach (var (index, point) in view.Points.Index().Where(point => point.Item.Confidence > 0))
            {
                var direction =
                    camera.WorldFromCamera * (point.Seen with { Z = constants.FocalScale(source.Camera) }).Normalized();
                var offset = constants.Vector(source.Offsets[(Landmark)index]);
                rays[index].Add(new(camera.Position, direction, point.Confidence, offset));
            }
        }
    }

    /// <summary>The pose that the solver has.</summary>
    public BodyState Start { get; }

    public RecoveryOptions Options { get; }

    /// <summary>The bones whose sensors are heard.</summary>
    public BoneSet Measured { get; }

    /// <summary>By joint: the rotations of those bones, as their sensors have them.</summary>
    public Rotation[] Readings { get; } = new Rotation[Skeleton.JointCount];

    /// <summary>
    /// How unlikely a part of a pose is, given its keypoints and the pose prior, as a negative logarithm.
    /// </summary>
    public double Cost(BodyPart part, BodyState state)
    {
        state.Place(offsets);
        var rotations = state.WorldFromBone;
        var misses = 0.0;
        foreach (var landmark in part.Landmarks)
        {
            foreach (var ray in rays[(int)landmark])
            {
                var point = state.Positions[(int)landmark.Bone()]
                    + rotations[(int)ReprojectionFactor.Carrier(landmark)] * ray.OffsetInBone;
                misses += ray.Confidence
                    * Math.Log(1 + (ray.Direction.Cross(point - ray.Origin) / Options.KeypointMeters).LengthSquared);
            }
        }

        Span<Vector3D> coordinates = stackalloc Vector3D[part.Joints.Length];
        Coordinates(part, state, coordinates);
        var (fromMean, beyondLimits) = part.Strain(coordinates);
        return Options.KeypointWeight * misses + Options.PriorWeight * fromMean
            + beyondLimits / (2 * Options.LimitRadians * Options.LimitRadians);
    }

    public static void Coordinates(BodyPart part, BodyState state, Span<Vector3D> coordinates)
    {
        for (var index = 0; index < part.Joints.Length; index++)
        {
            var joint = part.Joints[index];
            var parentFromBone = state.WorldFromBone[(int)joint.Parent()].Inverse() * state.WorldFromBone[(int)joint];
            coordinates[index] = JointCoordinates.Of(joint, parentFromBone);
        }
    }

    private readonly record struct Ray(Vector3D Origin, Vector3D Direction, double Confidence, Vector3D OffsetInBone);
}
