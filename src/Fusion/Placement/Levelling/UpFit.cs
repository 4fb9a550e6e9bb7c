using VipLive.Body;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Levelling;

/// <summary>Which way is up in a calibration file's world.</summary>
/// <remarks>
/// Three things speak for a unit vector u. Standing people's mean axis a lies along it, which costs uᵀ(I - a aᵀ)u. Each
/// camera's x axis lies across it, and so does the way d from the lower ankle's mean place to each of its places; these
/// cost uᵀ(x xᵀ)u and uᵀ(d dᵀ)u. Each over its variance, they sum to uᵀM u, which is least at M's lowest eigenvector.
/// Cauchy weights let go of a rolled camera, a jump and a stair.
/// </remarks>
internal static class UpFit
{
    private const int Rounds = 6;
    private const double OutlierDeviations = 2;

    private static readonly Vector3D[] OtherAxes =
        [-Vector3D.UnitY, Vector3D.UnitX, -Vector3D.UnitX, Vector3D.UnitZ, -Vector3D.UnitZ];

    /// <summary>Exactly the file's own up, +Y, unless the evidence is against it.</summary>
    public static Vector3D Find(
        List<Stance> standing, List<Stance> all, CameraPose[] cameras, double metersPerUnit, LevellingOptions options)
    {
        var axis = MeanAxis(standing, options);
        var up = axis;
        var cost = default(Matrix3);
        for (var round = 0; round < Rounds; round++)
        {
            cost = (Matrix3.Identity - Matrix3.Outer(axis, axis)) * Math.Pow(options.LeanRadians, -2);
            foreach (var camera in cameras)
                cost += Across(camera.WorldFromCamera * Vector3D.UnitX / options.RollRadians, up);
            var ankles = all.ConvertAll(stance => stance.LowerAnkle(up) * metersPerUnit);
            var middle = MiddleOnFloor(ankles, up);
            var share = Math.Min(1, options.AnkleMeasurements / ankles.Count);
            foreach (var ankle in ankles)
                cost += Across((ankle - middle) / options.AnkleMeters, up) * share;

            // Inverse iteration. Adding the identity moves no eigenvector, and lets a perfect fit be inverted.
            up = ((cost + Matrix3.Identity).Inverse() * up).Normalized();
        }

        double Deviations(Vector3D other) => other.Dot(up) > 0
            ? Math.Sqrt(Math.Max(0, other.Dot(cost * other) - up.Dot(cost * up)))
            : double.PositiveInfinity;

        // People on a ramp still stand plumb, so it takes their word too to overrule the file.
        if (Deviations(Vector3D.UnitY) < options.TiltDeviations || axis.Y >= axis.Dot(up))
            return Vector3D.UnitY;
        return OtherAxes.FirstOrDefault(other => Deviations(other) < options.AxisDeviations, up);
    }

    private static Vector3D MeanAxis(List<Stance> standing, LevellingOptions options)
    {
        var mean = standing.Aggregate(Vector3D.Zero, (sum, stance) => sum + stance.Axis).Normalized();
        for (var round = 0; round < Rounds; round++)
        {
            var sum = Vector3D.Zero;
            foreach (var stance in standing)
                sum += stance.Axis * Weight(stance.Axis.AngleTo(mean) / options.LeanRadians);
            mean = sum.Normalized();
        }

        return mean;
    }

    /// <summary>The mean place, at the median height.</summary>
    private static Vector3D MiddleOnFloor(List<Vector3D> ankles, Vector3D up)
    {
        var mean = ankles.Aggregate((sum, ankle) => sum + ankle) / ankles.Count;
        return mean + up * (ankles.Select(ankle => up.Dot(ankle)).Order().ElementAt(ankles.Count / 2) - up.Dot(mean));
    }

    private static Matrix3 Across(Vector3D deviations, Vector3D up) =>
        Matrix3.Outer(deviations, deviations) * Weight(deviations.Dot(up));

    private static double Weight(double deviations) => 1 / (1 + Math.Pow(deviations / OutlierDeviations, 2));
}
