using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation;

/// <summary>A person in a scene, and the segments on which they wear IMUs.</summary>
internal sealed record SceneSubject(string Id, IMotion Motion, IReadOnlyList<Segment> Segments)
{
    public ImuOptions Imus { get; init; } = new();

    /// <summary>Sensors that behave unlike <see cref="Imus"/>.</summary>
    public IReadOnlyDictionary<Segment, ImuOptions> OtherImus { get; init; } = new Dictionary<Segment, ImuOptions>();

    /// <summary>Whether the session states the true lengths, or the height alone.</summary>
    public bool GivesLengths { get; init; } = true;

    /// <summary>Where they wear a headset, controllers or other trackers.</summary>
    public IReadOnlyList<Segment> Tracked { get; init; } = [];

    public TrackerOptions Trackers { get; init; } = new();

    public ImuOptions ImuOn(Segment segment) => OtherImus.GetValueOrDefault(segment, Imus);

    public SubjectSettings Settings()
    {
        var body = Motion.Proportions;
        double Bone(Joint end) => (body[end].Length + body[end.Mirror()].Length) / 2;
        double Width(Joint left) => (body.RestPosition(left) - body.RestPosition(left.Mirror())).Length;
        Vector3D Middle(Joint left) => (body.RestPosition(left) + body.RestPosition(left.Mirror())) / 2;

        var lengths = new MeasuredLengths
        {
            Thigh = Bone(Joint.LeftKnee),
            Shank = Bone(Joint.LeftAnkle),
            UpperArm = Bone(Joint.LeftElbow),
            Forearm = Bone(Joint.LeftWrist),
            HipWidth = Width(Joint.LeftHip),
            ShoulderWidth = Width(Joint.LeftShoulder),
            Trunk = (Middle(Joint.LeftShoulder) - Middle(Joint.LeftHip)).Length,
        };
        return new() { Id = Id, HeightMeters = body.HeightMeters, Lengths = GivesLengths ? lengths : new() };
    }
}
