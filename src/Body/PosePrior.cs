using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VipLive.Body;

/// <summary>
/// How people hold and move their joints, over the <see cref="JointCoordinates"/> of <see cref="Joints"/>: coordinate
/// 3 i + axis belongs to joint i. Angles are in radians, and matrices are row-major. Left and right are alike.
/// </summary>
internal sealed record PosePrior
{
    public const int Dimension = 57;

    /// <summary>The joints that turn on their own, but for the pelvis.</summary>
    public static ImmutableArray<Joint> Joints { get; } =
        [.. Skeleton.Joints.Where(joint => joint != Joint.Pelvis && !joint.FollowsParent())];

    /// <summary>The numbers that <c>Training prior</c> wrote.</summary>
    public static PosePrior Learned => Embedded.Value;

    /// <summary>Whose motion the numbers come from.</summary>
    public required string Credit { get; init; }

    public required double[] Mean { get; init; }

    /// <summary>
    /// All but singular, since the captured knees and elbows are hinges. Collars are tied to no other joint.
    /// </summary>
    public required double[] Covariance { get; init; }

    /// <summary>
    /// The covariance of the means of half-minute stretches: the part of <see cref="Covariance"/> that never averages
    /// out.
    /// </summary>
    public required double[] ClipMeanCovariance { get; init; }

    /// <summary>Joint limits: what the clips reach with a margin, and at least the anatomical range.</summary>
    public required double[] Lower { get; init; }

    public required double[] Upper { get; init; }

    /// <summary>In rad/s.</summary>
    public required double[] SpeedRms { get; init; }

    /// <summary>In rad/s², from second differences at 30 Hz.</summary>
    public required double[] AccelerationRms { get; init; }

    private static Lazy<PosePrior> Embedded { get; } = new(() =>
    {
        using var stream = typeof(PosePrior).Assembly.GetManifestResourceStream("pose-prior.json")!;
        return JsonSerializer.Deserialize(stream, PosePriorJson.Default.PosePrior)!;
    });

    /// <summary>A pose as the prior sees it.</summary>
    public static double[] CoordinatesOf(Pose pose)
    {
        var coordinates = new double[Dimension];
        foreach (var (index, joint) in Joints.Index())
            JointCoordinates.Of(joint, pose.ParentFrom(joint)).Write(coordinates.AsSpan(3 * index));
        return coordinates;
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(PosePrior))]
internal sealed partial class PosePriorJson : JsonSerializerContext;
