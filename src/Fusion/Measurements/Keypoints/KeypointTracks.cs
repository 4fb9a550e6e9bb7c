using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>The cameras' pictures, and the detections in them that association has given to subjects.</summary>
internal sealed class KeypointTracks(Session session, Take? take)
{
    private readonly SightingTrack[] sightings =
        [.. Enumerable.Range(0, session.Subjects.Count * session.Cameras.Count).Select(_ => new SightingTrack())];

    /// <summary>By camera.</summary>
    public ReadOnlyMemory<KeypointFrame>[] Pictures { get; } =
        [.. session.Cameras.Select((_, camera) => new ReadOnlyMemory<KeypointFrame>(take?.KeypointFrames[camera]))];

    /// <summary>Which detections the sightings came from.</summary>
    public List<Assignment> Assignments { get; } = [];

    /// <summary>Live: no sighting that shows an earlier instant is still to come.</summary>
    public double CompleteUntilSeconds { get; set; } = double.PositiveInfinity;

    public SightingTrack Sightings(int subject, int camera) => sightings[subject * session.Cameras.Count + camera];

    public void Add(Assignment assignment, Sighting sighting)
    {
        Assignments.Add(assignment);
        Sightings(assignment.SubjectIndex, assignment.CameraIndex).Add(sighting);
    }

    public void ForgetSightings()
    {
        Assignments.Clear();
        Array.ForEach(sightings, track => track.Clear());
    }

    /// <summary>Whether any camera has a sighting of the subject between two stamps.</summary>
    public bool IsSeen(int subject, double fromSeconds, double toSeconds)
    {
        for (var camera = 0; camera < session.Cameras.Count; camera++)
        {
            if (!Sightings(subject, camera).Between(fromSeconds, toSeconds).IsEmpty)
                return true;
        }

        return false;
    }
}
