using System.Numerics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>One person's points in a picture, whichever network found them.</summary>
internal sealed record Figure(KeypointLayout Layout, Keypoint[] Points)
{
    private static readonly Landmark[] Limbs =
        [.. Enum.GetValues<Landmark>().Where(each => each is >= Landmark.LeftShoulder and <= Landmark.RightAnkle)];

    public Vector2 Hips => (this[Landmark.LeftHip] + this[Landmark.RightHip]) / 2;
    public Vector2 Shoulders => (this[Landmark.LeftShoulder] + this[Landmark.RightShoulder]) / 2;

    /// <summary>How far the body reaches from the hips, in pixels.</summary>
    public float Reach => Limbs.Append(Landmark.Nose).Max(landmark => Vector2.Distance(this[landmark], Hips));

    public Vector2 this[Landmark landmark] => Points[Layout.IndexOf(landmark)].Position();

    public float Confidence(Landmark landmark) => Points[Layout.IndexOf(landmark)].Confidence;

    /// <summary>
    /// The median distance between the limbs' joints in two figures, whichever side each is labelled, as a share of the reach.
    /// </summary>
    public float DistanceTo(Figure other)
    {
        var distances = Array.ConvertAll(Limbs, joint =>
            Math.Min(Vector2.Distance(this[joint], other[joint]), Vector2.Distance(this[joint], other[joint.Mirror()])));
        Array.Sort(distances);
        return distances[distances.Length / 2] / Math.Max(1, Math.Max(Reach, other.Reach));
    }
}

internal static class KeypointPositions
{
    public static Vector2 Position(this Keypoint point) => new(point.X, point.Y);

    public static Keypoint WithConfidence(this Vector2 position, float confidence) => new(position.X, position.Y, confidence);
}
