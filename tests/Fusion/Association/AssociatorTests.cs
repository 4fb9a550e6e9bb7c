using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Association;

public sealed class AssociatorTests
{
    private const double Seconds = 10;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASubjectWhoseUnmeasuredArmsAreQuiteWrongIsStillFound(bool isLive)
    {
        var scene = new Scene
        {
            Subjects = [new("a", new Performer(new() { HoldSeconds = 0 }), Rigs.ChestAndLegs)],
            Bystanders =
                [new Performer(new() { Seed = 1, HoldSeconds = 0.7, FacingRadians = 2, StageCenter = new(1, 0, -1) })],
            Cameras = [new()],
        };
        var known = new KnownScene(scene, Seconds);
        var motion = new ArmsRaised(known);
        var pictures = known.Take.KeypointFrames[0];
        var live = new LiveAssociator(known.Problem, 0);
        var matches = isLive
            ? pictures.SelectMany(picture => live.Associate(motion, picture, [(0, 0.05)], isRotationKnown: true))
                .ToList()
            : new TakeAssociator(known.Problem, motion, (_, time) => scene.TruePose(0, time).Positions[0], 0)
                .Associate(pictures, [0], [], new());
        var truth = scene.TrueAssignments(Seconds).ToHashSet();
        Assert.All(matches, match => Assert.Contains(match.Assignment, truth));
        Assert.InRange(matches.Count, 0.85 * truth.Count, truth.Count);
    }

    /// <summary>The truth, but with both arms straight up.</summary>
    private sealed class ArmsRaised(KnownScene known) : IMotionEstimate
    {
        public Constants ConstantsAt(double timeSeconds) => known.Constants;

        public CameraPose CameraPose(int camera, double timeSeconds) => known.Constants.StaticCamera(camera);

        public void SampleSubject(int subject, double timeSeconds, BodyState state)
        {
            state.CopyFrom(known.TrueState(known.Chain.People[subject], timeSeconds));
            foreach (var bone in (Joint[])[Joint.LeftShoulder, Joint.LeftElbow])
            {
                state.WorldFromBone[(int)bone] = Rotation.AboutZ(Math.PI / 2);
                state.WorldFromBone[(int)bone.Mirror()] = Rotation.AboutZ(-Math.PI / 2);
            }
        }
    }
}
