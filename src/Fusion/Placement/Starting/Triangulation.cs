using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>One camera's people at about one instant.</summary>
internal sealed record CameraSightings(CameraPose Pose, IReadOnlyList<Sighting> People);

/// <summary>A person seen by several cameras.</summary>
/// <param name="Points">By landmark, where at least two views agree.</param>
/// <param name="Support">The summed confidence of the keypoints that agree.</param>
/// <param name="Sightings">The detections that it was made from.</param>
internal sealed record Triangulated(Vector3D?[] Points, double Support, IReadOnlyList<Sighting> Sightings)
{
    public Vector3D? this[Landmark landmark] => Points[(int)landmark];

    public Vector3D? Hips => (this[Landmark.LeftHip] + this[Landmark.RightHip]) / 2;

    public Vector3D? Shoulders => (this[Landmark.LeftShoulder] + this[Landmark.RightShoulder]) / 2;
}

/// <summary>
/// Finds people in cameras of known pose from their keypoints alone, rejecting the views that disagree.
/// </summary>
internal static class Triangulation
{
    private const double AgreementMeters = 0.1;
    private const int MostPeople = 8;
    private const int FewestAgreeing = 4;

    /// <summary>
    /// Everyone whose trunk at least two cameras agree on, the best seen first. No detection serves twice.
    /// </summary>
    public static List<Triangulated> People(IReadOnlyList<CameraSightings> cameras)
    {
        var views = cameras.Select(camera => camera.People
            .OrderByDescending(person => person.Points.Sum(point => point.Confidence))
            .Take(MostPeople)
            .Select(person => (camera.Pose, Sighting: person))
            .ToList()).ToList();
        var candidates =
            from first in Enumerable.Range(0, views.Count)
            from second in Enumerable.Range(first + 1, views.Count - first - 1)
            from one in views[first]
            from other in views[second]
            let pair = Combine([one, other])
            where pair is { Hips: not null, Shoulders: not null }
            let rest = views.Where((_, camera) => camera != first && camera != second)
                .SelectMany(people =>
                    people.Where(view => Agreement(pair, view) >= FewestAgreeing)
                        .OrderByDescending(view => Agreement(pair, view))
                        .Take(1))
            let person = Combine([one, other, .. rest])
            where (person.Shoulders - person.Hips)?.Length is > 0.2 and < 0.9
            orderby person.Support descending
            select person;
        List<Triangulated> found = [];
        foreach (var candidate in candidates)
        {
            if (!found.Exists(person => person.Sightings.Intersect(candidate.Sightings).Any()))
                found.Add(candidate);
        }

        return found;
    }

    private static int Agreement(Triangulated person, (CameraPose Pose, Sighting Sighting) view) =>
        Enumerable.Range(0, Landmarks.Count)
            .Count(landmark => person.Points[landmark] is { } point && RayOf(view, landmark) is { } ray
                && ray.Distance(point) < AgreementMeters);

    private static Triangulated Combine(List<(CameraPose Pose, Sighting Sighting)> views)
    {
        var points = new Vector3D?[Landmarks.Count];
        var support = 0.0;
        for (var landmark = 0; landmark < points.Length; landmark++)
        {
            for (var rays = views.Select(view => RayOf(view, landmark)).OfType<Ray>().ToList(); rays.Count >= 2;)
            {
                var point = Nearest(rays);
                var worst = rays.MaxBy(ray => ray.Distance(point))!;
                if (worst.Distance(point) < AgreementMeters)
                {
                    points[landmark] = point;
                    support += rays.Sum(ray => ray.Confidence);
                    break;
                }

                rays.Remove(worst);
            }
        }

        return new(points, support, views.ConvertAll(view => view.Sighting));
    }

    /// <summary>The point with the least weighted squared distance from the rays.</summary>
    private static Vector3D Nearest(List<Ray> rays)
    {
        var normal = default(Matrix3);
        var pull = Vector3D.Zero;
        foreach (var ray in rays)
        {
            var across = (Matrix3.Identity - Matrix3.Outer(ray.Direction, ray.Direction)) * ray.Confidence;
            normal += across;
            pull += across * ray.Origin;
        }

        return normal.Inverse() * pull;
    }

    private static Ray? RayOf((CameraPose Pose, Sighting Sighting) view, int landmark) =>
        view.Sighting.Points[landmark] is { Confidence: > 0 } seen
            ? new(view.Pose.Position, view.Pose.WorldFromCamera * FigureFit.Ray(seen, 1), seen.Confidence)
            : null;

    private sealed record Ray(Vector3D Origin, Vector3D Direction, double Confidence)
    {
        public double Distance(Vector3D point) =>
            Direction.Dot(point - Origin) > 0 ? Direction.Cross(point - Origin).Length : double.PositiveInfinity;
    }
}
