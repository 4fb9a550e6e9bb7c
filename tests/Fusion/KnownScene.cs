using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>
/// A simulated scene with calibration and association given, to test one stage of the estimator without the others.
/// </summary>
internal sealed class KnownScene
{
    public KnownScene(Scene scene, double seconds)
    {
        Scene = scene;
        Take = scene.ToTake(seconds);
        var session = Take.Session;
        var truth = scene.TrueCalibration();
        Problem = new(session, TrackingMethod.Default);
        Chain = Problem.Chains[0];
        Constants = new(Problem.Layout, 0);
        Evidence = Problem.CreateEvidence(Take);
        foreach (var (index, imu) in truth.Imus.Index())
        {
            var places = Problem.Layout.Imu(index);
            Constants.Values[places.Heading] = imu!.HeadingRadians;
            imu.BoneFromSensor.Log().Write(Constants.Values.AsSpan(places.Mounting));
            imu.LeverArmMeters.Write(Constants.Values.AsSpan(places.LeverArm));
        }

        foreach (var (index, camera) in truth.Cameras.Index())
        {
            var places = Constants.Layout.Camera(index);
            Constants.Values[places.Delay] = camera!.DelaySeconds;
            camera.Pose.WorldFromCamera.Log().Write(Constants.Values.AsSpan(places.Rotation));
            camera.Pose.Position.Write(Constants.Values.AsSpan(places.Position));
        }

        Constants.Decode();
        foreach (var assignment in scene.TrueAssignments(seconds))
        {
            var (camera, frame, detection, subject) = assignment;
            var picture = Take.KeypointFrames[camera][frame];
            var distanceMeters =
                truth.Cameras[camera]!.Pose.ToCamera(scene.TruePose(subject, picture.TimeSeconds).Positions[0]).Z;
            var sighting = Sighting.Of(picture.TimeSeconds, picture.People[detection], session.Cameras[camera]);
            Evidence.Keypoints.Add(assignment, sighting with { DistanceMeters = distanceMeters });
        }
    }

    public Scene Scene { get; }
    public Take Take { get; }
    public Problem Problem { get; }

    public Chain Chain { get; }
    public Constants Constants { get; }
    public Evidence Evidence { get; }

    public BodyState TrueState(ChainBody body, double timeSeconds)
    {
        var state = new BodyState(body.IsPerson);
        if (body.IsPerson)
        {
            var pose = Scene.TruePose(body.Owner, timeSeconds);
            state.Position = pose.Positions[0];
            pose.WorldFromBone.CopyTo(state.WorldFromBone, 0);
        }
        else
        {
            (state.WorldFromBone[0], state.Position) = Scene.TrueCalibration(timeSeconds).Cameras[body.Owner]!.Pose;
        }

        return state;
    }
}
