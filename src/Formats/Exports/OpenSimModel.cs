using VipLive.Body;
using static VipLive.Body.Joint;

namespace VipLive.Formats;

/// <summary>
/// What an export must know of an OpenSim model, unscaled. Places are in metres on the right side, in the axes of the
/// model's bodies: X forwards, Y up and Z to the right.
/// </summary>
/// <param name="Name">The export format's.</param>
/// <param name="FileName">As OpenSim ships it.</param>
/// <param name="KneeSign">Of a bent knee's angle.</param>
internal sealed record OpenSimModel(
    string Name, string FileName, Vector3D HipInPelvis, double ThighMeters, double ShankMeters, int KneeSign)
{
    public const double UpperArmMeters = 0.2867;
    public const double ForearmMeters = 0.2525;

    // Both models have these.
    public static readonly Vector3D BackInPelvis = new(-0.1007, 0.0815, 0);
    public static readonly Vector3D ShoulderInTorso = new(0.003155, 0.3715, 0.17);
    public static readonly Vector3D AnkleAxis = new(-0.105014, -0.174022, 0.979126);
    public static readonly Vector3D SubtalarAxis = new(0.787180, 0.604747, -0.120949);

    /// <summary>Rajagopal and others, 2016.</summary>
    public static OpenSimModel Rajagopal { get; } =
        new("rajagopal", "Rajagopal2016.osim", new(-0.056276, -0.07849, 0.07726), 0.407, 0.398, KneeSign: 1)
        {
            HasArms = true,
            HasPatellae = true,
            Limits = new Dictionary<string, (double, double)>
            {
                ["pelvis_tilt"] = (-90, 90),
                ["pelvis_list"] = (-90, 90),
                ["pelvis_rotation"] = (-90, 90),
                ["pelvis_tx"] = (-5, 5),
                ["pelvis_ty"] = (-1, 2),
                ["pelvis_tz"] = (-3, 3),
                ["hip_flexion"] = (-30, 120),
                ["hip_adduction"] = (-50, 30),
                ["hip_rotation"] = (-40, 40),
                ["knee_angle"] = (0, 120),
                ["ankle_angle"] = (-40, 30),
                ["subtalar_angle"] = (-20, 20),
                ["lumbar_extension"] = (-90, 90),
                ["lumbar_bending"] = (-90, 90),
                ["lumbar_rotation"] = (-90, 90),
                ["arm_flex"] = (-90, 90),
                ["arm_add"] = (-120, 90),
                ["arm_rot"] = (-90, 90),
                ["elbow_flex"] = (0, 150),
                ["pro_sup"] = (0, 90),
            },
        };

    /// <summary>Delp and others, 1990. Gait2354 has the same skeleton.</summary>
    public static OpenSimModel Gait2392 { get; } =
        new("gait2392", "gait2392_thelen2003muscle.osim", new(-0.0707, -0.0661, 0.0835), 0.396, 0.43, KneeSign: -1);

    public static IReadOnlyList<OpenSimModel> All { get; } = [Rajagopal, Gait2392];

    public bool HasArms { get; private init; }

    public bool HasPatellae { get; private init; }

    /// <summary>
    /// The ranges that the model clamps its coordinates to, in degrees and metres, by name without a side.
    /// </summary>
    public IReadOnlyDictionary<string, (double Low, double High)> Limits { get; private init; } =
        new Dictionary<string, (double, double)>();

    /// <summary>
    /// The right side's. They have the names and places of markers that Rajagopal's model comes with.
    /// </summary>
    public IEnumerable<OpenSimMarker> Markers
    {
        get
        {
            var ankleInFoot = new Vector3D(0.04877, 0.04195, -0.00792);
            var elbowInHumerus = new Vector3D(0.013144, -0.286273, -0.009595);
            var wristInRadius = new Vector3D(-0.008797, -0.235841, 0.01361);
            yield return new("ASI", "pelvis", new(0.00953, 0.01808, 0.12846), Pelvis, RightHip, HipInPelvis);
            yield return new("PSI", "pelvis", new(-0.155, 0.035, 0.045), Pelvis, RightHip, HipInPelvis);
            yield return new("HJC", "femur", default, RightHip, RightHip, default);
            yield return new("LFC", "femur", new(0, -0.404, 0.05), RightHip, RightHip, default);
            var knee = HasPatellae ? new Vector3D(0.001731, -0.002389, -0.008452) : default;
            yield return new("KJC", "tibia", knee, RightKnee, RightKnee, knee);
            yield return new("AJC", "talus", default, RightAnkle, RightAnkle, default);
            yield return new("CAL", "calcn", new(-0.025, 0.02, -0.005), RightAnkle, RightAnkle, ankleInFoot);
            yield return new("TOE", "calcn", new(0.205, 0.02973, -0.03), RightAnkle, RightAnkle, ankleInFoot);
            yield return new("ASH", "torso", new(0.05, 0.3715, 0.17), Spine3, RightShoulder, ShoulderInTorso);
            if (!HasArms)
                yield break;
            yield return new("SJC", "humerus", default, RightShoulder, RightShoulder, default);
            yield return new("LEL", "humerus", new(0.015, -0.28, 0.04), RightShoulder, RightElbow, elbowInHumerus);
            yield return new("MEL", "humerus", new(0.00225, -0.286, -0.046), RightShoulder, RightElbow, elbowInHumerus);
            yield return new("FAradius", "radius", new(0.0005, -0.225, 0.05), RightElbow, RightWrist, wristInRadius);
            yield return new("FAulna", "radius", new(-0.022, -0.225, -0.022), RightElbow, RightWrist, wristInRadius);
        }
    }

    /// <summary>The model's name for one side's body. The pelvis and the torso have no sides.</summary>
    public static string BodyName(string body, bool isLeft) =>
        body is "pelvis" or "torso" ? body : $"{body}_{(isLeft ? 'l' : 'r')}";

    /// <summary>The factors along each body's axes that put the model's joints where the subject's are.</summary>
    public Dictionary<string, Vector3D> Scales(Proportions subject)
    {
        static Vector3D Evenly(double factor) => new(factor, factor, factor);

        var lengths = subject.Lengths();
        var thigh = lengths.Thigh!.Value;
        var shank = lengths.Shank!.Value;
        var size = (thigh + shank) / (ThighMeters + ShankMeters);
        var torso = (lengths.Trunk!.Value - size * (BackInPelvis.Y - HipInPelvis.Y)) / ShoulderInTorso.Y;
        Dictionary<string, Vector3D> scales = new()
        {
            ["pelvis"] = new(size, size, lengths.HipWidth!.Value / 2 / HipInPelvis.Z),
            ["torso"] = new(size, torso, lengths.ShoulderWidth!.Value / 2 / ShoulderInTorso.Z),
        };
        void Scale(double factor, params string[] bodies) =>
            Array.ForEach(bodies, body => scales[body] = Evenly(factor));

        Scale(thigh / ThighMeters, HasPatellae ? ["femur", "patella"] : ["femur"]);
        Scale(shank / ShankMeters, "tibia");
        Scale(size, "talus", "calcn", "toes");
        if (HasArms)
        {
            Scale(lengths.UpperArm!.Value / UpperArmMeters, "humerus");
            Scale(lengths.Forearm!.Value / ForearmMeters, "ulna", "radius", "hand");
        }

        return scales;
    }
}

/// <summary>
/// A point on a model's body, and how it is found on our skeleton: from a joint, in the axes of a bone.
/// </summary>
/// <param name="Name">Without the R or L that it starts with.</param>
/// <param name="JointPlace">Where the model has that joint, in the same body.</param>
internal sealed record OpenSimMarker(
    string Name, string Body, Vector3D Place, Joint Bone, Joint Joint, Vector3D JointPlace)
{
    public string NameOn(bool isLeft) => (isLeft ? "L" : "R") + Name;
}
