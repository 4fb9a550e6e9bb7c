using VipLive.Body;
using VipLive.Fusion.Measurements;
using VipLive.Sessions;

namespace VipLive.Fusion.Cameras;

/// <summary>A detection that has been given to a subject.</summary>
internal sealed record Match(Assignment Assignment, Sighting Sighting, FigureFit Fit);

/// <summary>Gives each picture's detections to subjects, in order of time: by how well their figures fit, and by where they were last seen.</summary>
internal sealed class Associator(Session session)
{
    private const double GateMeters = 0.13;
    private const double MemorySeconds = 0.5;

    private readonly (double TimeSeconds, Vector3D Direction)?[] lastSeen = new (double, Vector3D)?[session.Subjects.Count * session.Cameras.Count];

    public List<Match> Associate(IMotionEstimate motion, Placement placement, int camera, KeypointFrame picture)
    {
        List<Match> matches = [];
        if (!placement.CameraIsLocated[camera] || picture.People.Count == 0)
            return matches;
        var shownSeconds = motion.ShownSeconds(camera, picture.TimeSeconds);
        var cameraFromWorld = motion.CameraPose(camera, shownSeconds).WorldFromCamera.Inverse();
        var focalScale = motion.ConstantsAt(shownSeconds).FocalScale(camera);
        var people = picture.People.Select(person => Sighting.Of(picture.TimeSeconds, person, session.Cameras[camera])).ToList();
        var candidates =
            from subject in Enumerable.Range(0, session.Subjects.Count)
            where placement.SubjectIsPlaced[subject]
            let figure = Figure.Of(motion, subject, shownSeconds)
            from person in people.Index()
            let best = SwapRepair.Best(figure, person.Item, cameraFromWorld, focalScale)
            let match = new Match(new(camera, picture.Index, person.Index, subject), best.Sighting, best.Fit)
            let cost = best.Fit.ErrorMeters + JumpCost(match)
            where cost < GateMeters
            orderby cost
            select match;
        foreach (var candidate in candidates)
        {
            var (_, _, detection, subject) = candidate.Assignment;
            if (matches.Exists(match => match.Assignment.DetectionIndex == detection || match.Assignment.SubjectIndex == subject))
                continue;
            matches.Add(candidate);
            lastSeen[subject * session.Cameras.Count + camera] = (picture.TimeSeconds, candidate.Fit.PelvisInCamera.Normalized());
        }

        return matches;
    }

    private double JumpCost(Match match)
    {
        if (lastSeen[match.Assignment.SubjectIndex * session.Cameras.Count + match.Assignment.CameraIndex] is not var (seenSeconds, direction))
            return 0;
        var elapsedSeconds = match.Sighting.TimeSeconds - seenSeconds;
        var jumpMeters = direction.Cross(match.Fit.PelvisInCamera).Length;
        return elapsedSeconds > MemorySeconds ? 0 : jumpMeters < 0.2 + 4 * elapsedSeconds ? -0.03 : GateMeters;
    }
}
