using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>
/// A detection with the lens taken out: its points by <see cref="Landmark"/>, in the image plane at depth 1.
/// </summary>
/// <param name="TimeSeconds">The picture's stamp.</param>
/// <param name="Points">Confidence 0 where unseen or too unsure to use.</param>
internal sealed record Sighting(double TimeSeconds, Keypoint[] Points) : IStamped
{
    private const float LeastConfidence = 0.25f;

    /// <summary>From the camera to the person, once the detection has been fitted to one.</summary>
    public double DistanceMeters { get; init; }

    public static Sighting Of(double timeSeconds, Detection detection, CameraSettings camera)
    {
        var lens = camera.InitialLens();
        var points = new Keypoint[Landmarks.Count];
        for (var landmark = 0; landmark < points.Length; landmark++)
        {
            var index = camera.Layout.IndexOf((Landmark)landmark);
            if (index < 0 || detection.Keypoints[index] is not { Confidence: >= LeastConfidence } pixel)
                continue;
            var ray = lens.Unproject(pixel.X, pixel.Y);
            if (ray.Length < 20)
                points[landmark] = new((float)ray.X, (float)ray.Y, Math.Min(1, pixel.Confidence));
        }

        return new(timeSeconds, points);
    }
}

internal static class CameraLenses
{
    /// <summary>
    /// The lens that keypoints are unprojected with: the given one, or else a usual one whose focal length is then
    /// estimated.
    /// </summary>
    public static Lens InitialLens(this CameraSettings camera) =>
        camera.Lens ?? Lens.Usual(
            camera.Size ?? throw new InvalidOperationException($"The picture size of {camera.Id} is not known yet."));
}
