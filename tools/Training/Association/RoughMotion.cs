using VipLive.Body;
using VipLive.Fusion;
using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Training.Association;

/// <summary>
/// A scene's truth, spoiled as a tracker spoils it before cameras have helped: measured bones a little off, the others
/// further and now and then quite wrong, the position drifting, and the camera slightly turned and late.
/// </summary>
internal sealed class RoughMotion(Scene scene, double roughness) : IMotionEstimate
{
    private readonly Noise noise = new Noise((ulong)scene.Seed)["rough"];
    private readonly Constants constants = new(new Problem(scene.Session, TrackingMethod.Default).Layout, 0);
    private readonly Func<double, CameraPose> cameraAt = scene.CameraPath(0);

    public Constants ConstantsAt(double timeSeconds) => constants;

    public void SampleSubject(int subject, double timeSeconds, BodyState state)
    {
        var own = noise[subject];
        var worn = scene.Subjects[subject].Segments;
        var pose = scene.TruePose(subject, timeSeconds + 0.015 * roughness * noise["delay"].Gaussian());
        var drift = (own["step"].WanderVector(timeSeconds, 1) * 0.05
            + own["drift"].WanderVector(timeSeconds, 12) * 0.3).Horizontal;
        state.Position =
            pose.Positions[0] + (drift + Vector3D.UnitY * (0.03 * own["height"].Wander(timeSeconds, 2))) * roughness;
        foreach (var bone in state.Bones)
        {
            var isLimb =
                bone is Joint.LeftHip or Joint.RightHip or Joint.LeftKnee or Joint.RightKnee or >= Joint.LeftShoulder;
            var degrees = worn.Any(segment => segment.Bone() == bone) || !isLimb ? (bone >= Joint.LeftShoulder ? 7 : 4)
                : own["lost"][(int)bone % 2].Wander(timeSeconds, 3) > 1 ? (bone >= Joint.LeftShoulder ? 60 : 25)
                : bone >= Joint.LeftShoulder ? 16 : 9;
            var error = own[(int)bone].WanderVector(timeSeconds, 2) * (degrees * Degree * roughness);
            state.WorldFromBone[(int)bone] = Rotation.Exp(error) * pose.WorldFrom(bone);
        }
    }

    public CameraPose CameraPose(int camera, double timeSeconds)
    {
        var pose = cameraAt(timeSeconds);
        var error = noise["camera"].GaussianVector().Scale(new(1, 3, 1)) * (Degree * roughness);
        return pose with { WorldFromCamera = Rotation.Exp(error) * pose.WorldFromCamera };
    }
}
