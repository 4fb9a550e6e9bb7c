using VipLive.Body;
using VipLive.Fusion.Prediction;
using VipLive.Simulation;
using VipLive.Simulation.Sensing;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>Some seconds of true motion at the clips' rate, and the places of sensors strapped onto it.</summary>
internal sealed class Track
{
    private readonly Vector3D[] sensorPlaces;

    public Track(Proportions proportions, Pose[] poses, bool[][] contacts, Noise strapping)
    {
        (Proportions, Poses, Contacts) = (proportions, poses, contacts);
        LegMeters = proportions[Joint.LeftKnee].Length + proportions[Joint.LeftAnkle].Length;
        sensorPlaces = new Vector3D[Segments.Count * poses.Length];
        foreach (var segment in MotionFeatures.Sensors)
        {
            var leverArm = Strapping.LeverArm(segment, proportions, strapping[(int)segment]);
            for (var frame = 0; frame < poses.Length; frame++)
                sensorPlaces[(int)segment * poses.Length + frame] = poses[frame].Locate(segment.Bone(), leverArm);
        }
    }

    public Proportions Proportions { get; }
    public Pose[] Poses { get; }
    public bool[][] Contacts { get; }
    public double LegMeters { get; }

    /// <summary>Velocities exist from frame 1 to this one.</summary>
    public int LastFrame => Poses.Length - 2;

    public Vector3D PelvisVelocity(int frame) => (Poses[frame + 1].Positions[0] - Poses[frame - 1].Positions[0]) * (Clip.RateHz / 2.0);

    public Vector3D SensorVelocity(Segment segment, int frame)
    {
        var index = (int)segment * Poses.Length + frame;
        return (sensorPlaces[index + 1] - sensorPlaces[index - 1]) * (Clip.RateHz / 2.0);
    }
}
