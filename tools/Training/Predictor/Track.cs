using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Simulation.Sensing;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>Some seconds of true motion at the clips' rate, and the places of sensors strapped onto it.</summary>
internal sealed class Track
{
    private readonly Vector3D[] sensorPlaces;
    private readonly Vector3D[] softTissueRadians;

    public Track(Proportions proportions, Pose[] poses, bool[][] contacts, Noise strapping)
    {
        Proportions = proportions;
        Poses = poses;
        Contacts = contacts;
        LegMeters = proportions[Joint.LeftKnee].Length + proportions[Joint.LeftAnkle].Length;
        sensorPlaces = new Vector3D[Segments.Count * poses.Length];
        softTissueRadians = new Vector3D[sensorPlaces.Length];
        foreach (var segment in MotionFeatures.Sensors)
        {
            var leverArm = Strapping.LeverArm(segment, proportions, strapping[(int)segment]);
            var softTissue = new SoftTissue(strapping["tissue"][(int)segment], segment, scale: 1);

            // Calibration leaves a sensor right in its wearer's usual pose.
            var usualRadians = segment == Segment.Pelvis
                ? default
                : Vector3D.Read(PosePrior.Learned.Mean.AsSpan(3 * PosePrior.Joints.IndexOf(segment.Bone())));
            for (var frame = 0; frame < poses.Length; frame++)
            {
                var index = (int)segment * poses.Length + frame;
                sensorPlaces[index] = poses[frame].Locate(segment.Bone(), leverArm);
                softTissueRadians[index] = softTissue.TurnRadians(SoftTissue.JointRadians(poses[frame], segment.Bone()) - usualRadians);
            }
        }
    }

    public Proportions Proportions { get; }
    public Pose[] Poses { get; }
    public bool[][] Contacts { get; }
    public double LegMeters { get; }

    /// <summary>Velocities exist from frame 1 to this one.</summary>
    public int LastFrame => Poses.Length - 2;

    public Vector3D PelvisVelocity(int frame) => (Poses[frame + 1].Positions[0] - Poses[frame - 1].Positions[0]) * (Clip.RateHz / 2.0);

    public Vector3D SoftTissueRadians(Segment segment, int frame) => softTissueRadians[(int)segment * Poses.Length + frame];

    public Vector3D SensorVelocity(Segment segment, int frame)
    {
        var index = (int)segment * Poses.Length + frame;
        return (sensorPlaces[index + 1] - sensorPlaces[index - 1]) * (Clip.RateHz / 2.0);
    }
}
