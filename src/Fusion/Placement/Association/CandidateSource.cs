using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Placement.Recovery;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>Pairs each person in one camera's pictures with each subject, and prices the pairs.</summary>
internal sealed class CandidateSource(Problem problem, int camera)
{
    // Beyond this many people in a picture, the smallest and least sure are ignored.
    private const int MostPeople = 24;

    private readonly Session session = problem.Session;
    private readonly AssociationOptions options = problem.Options.Association;
    private readonly Features features = new(problem.Session);
    private readonly UnmeasuredLimbs unmeasured = new(problem.Session);
    private readonly Linker linker = new();
    private double crowdedSeconds = double.NegativeInfinity;

    public int Camera => camera;
    public CameraKind Kind { get; } = problem.Session.KindOf(camera);

    /// <summary>The next picture's people, each with its place in the picture's list and its track.</summary>
    public (int Detection, Sighting Sighting, Link Link)[] Follow(KeypointFrame picture)
    {
        var people = picture.People
            .Select(person => Sighting.Of(picture.TimeSeconds, person, session.Cameras[camera]))
            .Index()
            .ToArray();
        if (people.Length > session.Subjects.Count)
            crowdedSeconds = picture.TimeSeconds;
        if (people.Length > MostPeople)
            people = [.. people.OrderByDescending(person => Prominence(person.Item)).Take(MostPeople)];
        var links = linker.Follow(Array.ConvertAll(people, person => person.Item));
        return [.. people.Select((person, index) => (person.Index, person.Item, links[index]))];
    }

    /// <summary>See <see cref="Candidate.Of"/>.</summary>
    public Candidate? Price(
        Assignment assignment, Figure figure, Sighting person, Rotation? worldFromCamera, double focalScale)
    {
        if (Candidate.Of(assignment, figure, person, worldFromCamera, focalScale) is not { } candidate)
            return null;
        if (unmeasured.Excuse(
            candidate.Subject, candidate.Fit, figure, person, candidate.WorldFromCamera.Inverse(), focalScale)
            is { } fit)
        {
            candidate = candidate with
            {
                Fit = fit,
                Sighting = person with { DistanceMeters = fit.PelvisInCamera.Z / focalScale },
            };
        }
        var cost =
            CostWeights.Learned.SingleCost(features.Single(candidate, figure, focalScale, worldFromCamera is null));
        cost += options.ContradictionCost * Math.Max(0, features.Contradictions(candidate, figure, focalScale) - 1);
        var isAlone = person.TimeSeconds - crowdedSeconds > options.CrowdMemorySeconds;
        return candidate with { Cost = cost + (isAlone ? options.NoCrowdCost : 0) };
    }

    private static double Prominence(Sighting person)
    {
        var seen = Array.FindAll(person.Points, point => point.Confidence > 0);
        return seen.Length == 0
            ? 0
            : seen.Sum(point => point.Confidence) * (seen.Max(point => point.Y) - seen.Min(point => point.Y));
    }
}
