using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// How well a figure explains a sighting when it may stand anywhere in front of a camera of known rotation.
/// </summary>
/// <param name="ErrorMeters">
/// Mean distance of its landmarks from their keypoints' rays, each counted up to <see cref="WorstMeters"/>.
/// </param>
/// <param name="PelvisInCamera">Where it then stands.</param>
/// <param name="PointCount">How many keypoints below the face took part.</param>
internal readonly record struct FigureFit(double ErrorMeters, Vector3D PelvisInCamera, int PointCount)
{
    public const double WorstMeters = 0.25;
    private const int FewestPoints = 4;
    private const double OutlierMeters = 0.08;

    public static FigureFit None => new(WorstMeters, default, 0);

    /// <remarks>
    /// Q = I - u uᵀ takes a point to its offset from the ray u, so the shift t that minimises Σ w |Q (p + t)|² solves
    /// (Σ w Q) t = -Σ w Q p. A second round weighs outliers down.
    /// </remarks>
    public static FigureFit Of(Figure figure, Sighting sighting, Rotation cameraFromWorld, double focalScale)
    {
        Span<(Vector3D Ray, Vector3D Point, double Weight, double Trust)> pairs =
            stackalloc (Vector3D, Vector3D, double, double)[Landmarks.Count];
        var count = 0;
        var bodyCount = 0;
        for (var landmark = 0; landmark < Landmarks.Count; landmark++)
        {
            if (sighting.Points[landmark] is not { Confidence: > 0 } seen)
                continue;
            var isFace = (Landmark)landmark <= Landmark.RightEar;
            var keypointWeight = seen.Confidence * (isFace ? 0.3 : 1);
            pairs[count++] = (Ray(seen, focalScale), cameraFromWorld * figure.FromPelvis[landmark], keypointWeight, 1);
            bodyCount += isFace ? 0 : 1;
        }

        if (bodyCount < FewestPoints)
            return None;

        var fit = None;
        for (var round = 0; round < 2; round++)
        {
            var along = default(Matrix3);
            var pull = Vector3D.Zero;
            var shares = 0.0;
            var error = 0.0;
            var total = 0.0;
            foreach (var (ray, point, weight, trust) in pairs[..count])
            {
                var share = weight * trust;
                along += Matrix3.Outer(ray * share, ray);
                shares += share;
                pull -= (point - ray * ray.Dot(point)) * share;
            }

            var shift = (Matrix3.Identity * shares - along).Inverse() * pull;
            foreach (ref var pair in pairs[..count])
            {
                var distance = pair.Ray.Cross(pair.Point + shift).Length;
                pair.Trust = 1 / (1 + distance * distance / (OutlierMeters * OutlierMeters));
                error += pair.Weight * Math.Min(distance, WorstMeters);
                total += pair.Weight;
            }

            fit = shift.Z is > 0.3 and < 100 ? new(error / total, shift, bodyCount) : None;
        }

        return fit;
    }

    /// <summary>The unit direction of a keypoint.</summary>
    public static Vector3D Ray(Keypoint seen, double focalScale) =>
        new Vector3D(seen.X, seen.Y, focalScale).Normalized();

    /// <summary>Where that puts the pelvis in the world.</summary>
    public Vector3D PelvisInWorld(CameraPose camera) => camera.Position + camera.WorldFromCamera * PelvisInCamera;
}
