using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Finds a camera's rotation from one picture of a known figure. People hold cameras roughly level, which steadies it.
/// </summary>
internal static class FreeView
{
    private const int YawCount = 8;
    private const double UsualPitchRadians = 5 * Degree;

    // The metres of mean error that a radian of pitch, and of roll, is worth.
    private const double PitchCost = 0.05;
    private const double RollCost = 0.12;

    /// <summary>Its worldFromCamera.</summary>
    public static Rotation Find(Figure figure, Sighting sighting, double focalScale)
    {
        double Cost(Vector3D angles)
        {
            var error =
                FigureFit.Of(figure, sighting, ViewSearch.WorldFromCamera(angles).Inverse(), focalScale).ErrorMeters;
            return error * error + Math.Pow(PitchCost * (angles.Y - UsualPitchRadians), 2)
                + Math.Pow(RollCost * angles.Z, 2);
        }

        var best = Vector3D.Zero;
        var bestCost = double.PositiveInfinity;
        for (var yaw = 0; yaw < YawCount; yaw++)
        {
            var angles = new Vector3D(yaw * Math.Tau / YawCount, UsualPitchRadians, 0);
            if (Cost(angles) is var cost && cost < bestCost)
            {
                best = angles;
                bestCost = cost;
            }
        }

        // Along each axis in turn, to the bottom of the parabola through three costs.
        foreach (var step in (ReadOnlySpan<Vector3D>)[new(0.3, 0, 0), new(0, 0, 0.08), new(0, 0.2, 0), new(0.12, 0, 0)])
        {
            var below = Cost(best - step);
            var above = Cost(best + step);
            var curvature = below - 2 * bestCost + above;
            var moved = best
                + step * (curvature > 0
                    ? Math.Clamp((below - above) / (2 * curvature), -2, 2)
                    : Math.Sign(below - above));
            if (Cost(moved) is var cost && cost < bestCost)
            {
                best = moved;
                bestCost = cost;
            }
        }

        return ViewSearch.WorldFromCamera(best);
    }
}
