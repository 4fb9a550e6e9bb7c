using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

[Trait("Length", "Long")]
public sealed class MirroredCameraTests
{
    /// <summary>
    /// A nearly flat figure looks alike from the mirror image of the viewpoint: here from the other side, and from
    /// under the floor.
    /// </summary>
    [Fact]
    public void ACameraThatStartsFromTheMirroredSolutionIsPutRight()
    {
        var scene = new Scene
        {
            Subjects = [new("a", new Performer(), Rigs.Six)],
            Cameras = [new() { Position = new(1, 2.6, 4) }],
        };
        var take = scene.ToTake(6);
        var truth = scene.TrueCalibration().Cameras[0]!.Pose;
        var problem = new Problem(take.Session, TrackingMethod.Default);
        var calibrator = new Calibrator(problem, problem.Options.Refining.StretchSeconds, new());
        TakeStretches.Append(problem, calibrator, take, problem.CreateEvidence(take), _ => { });
        var places = problem.Layout.Camera(0);
        var ahead = truth.WorldFromCamera * Vector3D.UnitZ;
        var mirrored = ViewSearch.WorldFromCamera(new(Math.Atan2(-ahead.X, ahead.Z), Math.Asin(ahead.Y), 0));
        calibrator.Stretches.Replace(
            0,
            [
                .. ConstantPrior.Of(places.Rotation, mirrored.Log(), 0.5),
                .. ConstantPrior.Of(places.Position, new(-2.2, -0.7, 4), 2),
            ]);
        calibrator.Placement.CameraIsLocated[0] = calibrator.Placement.SubjectIsPlaced[0] = true;

        Assert.True(calibrator.Locate(doubtsEarlierFinds: true));

        var found = calibrator.Stretches[0].Constants.StaticCamera(0);
        Near.Equal(
            truth.WorldFromCamera.Inverse() * Vector3D.UnitY, found.WorldFromCamera.Inverse() * Vector3D.UnitY, 0.1);
        Assert.Equal(truth.Position.Y, found.Position.Y, 0.5);
    }
}
