using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Factors;

/// <summary>Everything that was measured over some time, indexed as the session is.</summary>
internal sealed class Evidence(Session session)
{
    private readonly SightingTrack[] sightings =
        [.. Enumerable.Range(0, session.Subjects.Count * session.Cameras.Count).Select(_ => new SightingTrack())];

    /// <summary>Empty for a sensor that has not been calibrated.</summary>
    public ImuTrack[] Imus { get; } = new ImuTrack[session.Imus.Count];

    public ReadOnlyMemory<KeypointFrame>[] Pictures { get; } = new ReadOnlyMemory<KeypointFrame>[session.Cameras.Count];

    /// <summary>Each subject's latest calibration pose. Null until there has been one.</summary>
    public Hold?[] Holds { get; } = new Hold?[session.Subjects.Count];

    /// <summary>Which detections the sightings came from.</summary>
    public List<Assignment> Assignments { get; } = [];

    /// <summary>The detections that association has given to a subject.</summary>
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
