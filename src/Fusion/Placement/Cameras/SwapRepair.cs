using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Detectors sometimes exchange left and right, for the arms, the legs or both. The IMUs know better.
/// </summary>
internal static class SwapRepair
{
    // Limbs that overlap in the picture fit either way round, and are then left as the detector had them.
    private const double ClearGain = 0.75;

    private static readonly Landmark[] Arms = [Landmark.LeftShoulder, Landmark.LeftElbow, Landmark.LeftWrist];
    private static readonly Landmark[] Legs =
        [Landmark.LeftHip, Landmark.LeftKnee, Landmark.LeftAnkle, Landmark.LeftHeel, Landmark.LeftToe];
    private static readonly Landmark[][] Swaps =
        [Arms, Legs, Legs[1..], [Landmark.LeftEye, Landmark.LeftEar, .. Arms, .. Legs]];

    /// <summary>The sighting with the labels that fit the figure clearly best, and its distance filled in.</summary>
    public static (Sighting Sighting, FigureFit Fit) Best(
        Figure figure, Sighting sighting, Rotation cameraFromWorld, double focalScale)
    {
        var best = sighting;
        var bestFit = FigureFit.Of(figure, sighting, cameraFromWorld, focalScale);
        var toBeat = ClearGain * bestFit.ErrorMeters;
        foreach (var swap in bestFit.ErrorMeters > 0.04 ? Swaps : [])
        {
            var swapped = sighting with { Points = [.. sighting.Points] };
            foreach (var left in swap)
            {
                var right = left.Mirror();
                swapped.Points[(int)left] = sighting.Points[(int)right];
                swapped.Points[(int)right] = sighting.Points[(int)left];
            }

            if (FigureFit.Of(figure, swapped, cameraFromWorld, focalScale) is var fit && fit.ErrorMeters < toBeat)
            {
                best = swapped;
                bestFit = fit;
                toBeat = fit.ErrorMeters;
            }
        }

        return (best with { DistanceMeters = bestFit.PelvisInCamera.Z / focalScale }, bestFit);
    }
}
