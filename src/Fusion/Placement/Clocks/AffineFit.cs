using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Clocks;

/// <summary>Fits a figure to a picture with an affine camera of its own, which needs no pose and no lens.</summary>
internal static class AffineFit
{
    /// <summary>
    /// No fit counts as closer than this share of the person's size in the picture, which is about a detector's noise.
    /// </summary>
    public const double NoiseShare = 0.04;

    private const int MostPeople = 6;
    private const int FewestPoints = 8;

    private static readonly int[] Joints = [.. Enumerable.Range((int)Landmark.LeftShoulder, 12)];

    public static double LogMisfit(Figure figure, Sighting person) =>
        Math.Log(NoiseShare * NoiseShare + Unexplained(figure, person));

    /// <summary>Those in a picture who are seen well enough to be fitted.</summary>
    public static Sighting[] People(KeypointFrame picture, CameraSettings camera) =>
    [
        .. picture.People.Select(person => Sighting.Of(picture.TimeSeconds, person, camera))
            .Where(person => Joints.Count(joint => person.Points[joint].Confidence > 0) >= FewestPoints)
            .OrderByDescending(person => person.Points.Sum(point => point.Confidence))
            .Take(MostPeople),
    ];

    /// <summary>The share of the keypoints' variance that no affine view of the figure explains.</summary>
    private static double Unexplained(Figure figure, Sighting person)
    {
        var total = 0.0;
        var meanPoint = Vector3D.Zero;
        var meanSeen = Vector3D.Zero;
        foreach (var joint in Joints)
        {
            var (x, y, weight) = person.Points[joint];
            total += weight;
            meanPoint += figure.FromPelvis[joint] * weight;
            meanSeen += new Vector3D(x, y, 0) * weight;
        }

        // The small ridge keeps a flat figure's depth from being stretched to fit.
        var normal = Matrix3.Identity * (1e-3 * total);
        var alongX = Vector3D.Zero;
        var alongY = Vector3D.Zero;
        var variance = 1e-12;
        foreach (var joint in Joints)
        {
            var (x, y, weight) = person.Points[joint];
            var point = figure.FromPelvis[joint] - meanPoint / total;
            var seen = new Vector3D(x, y, 0) - meanSeen / total;
            normal += Matrix3.Outer(point * weight, point);
            alongX += point * (weight * seen.X);
            alongY += point * (weight * seen.Y);
            variance += weight * seen.LengthSquared;
        }

        var inverse = normal.Inverse();
        return Math.Max(0, 1 - (alongX.Dot(inverse * alongX) + alongY.Dot(inverse * alongY)) / variance);
    }
}
