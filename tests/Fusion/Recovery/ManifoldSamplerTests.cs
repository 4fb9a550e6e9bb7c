using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Recovery;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class ManifoldSamplerTests
{
    private const double Seconds = 4.4;

    [Fact]
    public void LimbsAreFoundThatAgreeWithTheirSensorsAndTheirKeypoints()
    {
        var (snapshot, truth) = Sample(
            [Segment.Chest, Segment.Pelvis, Segment.LeftForearm, Segment.RightShank], state =>
            {
                foreach (var bone in BodyPart.All.Skip(1).SelectMany(part => part.Joints))
                    state.WorldFromBone[(int)bone] = Rotation.AboutZ(1.2) * state.WorldFromBone[(int)bone];
            });

        var recovered = Recovered.Search(snapshot, BodyPart.All)!;

        Assert.Equal(BodyPart.All.Skip(1), recovered.Parts);
        AssertNear(truth, recovered.Found, 0.07);
        Near.Equal(snapshot.Readings[(int)Joint.LeftElbow], recovered.Found.WorldFromBone[(int)Joint.LeftElbow]);
        Near.Equal(snapshot.Readings[(int)Joint.RightKnee], recovered.Found.WorldFromBone[(int)Joint.RightKnee]);
        Assert.Equal(recovered.Found.WorldFromBone, Recovered.Search(snapshot, BodyPart.All)!.Found.WorldFromBone);
    }

    [Fact]
    public void ABodyWithoutSensorsThatFacesBackwardsIsTurnedRound()
    {
        var (snapshot, truth) =
            Sample([], state => state.Transform(Math.PI, state.Position - Rotation.AboutY(Math.PI) * state.Position));

        AssertNear(truth, Recovered.Search(snapshot, [BodyPart.Trunk])!.Found, 0.12);
    }

    [Fact]
    public void APoseThatFitsIsLeftAlone() =>
        Assert.Null(Recovered.Search(Sample(Rigs.Five, _ => { }).Snapshot, BodyPart.All));

    private static void AssertNear(Pose truth, BodyState found, double meters) =>
        Assert.All(Enum.GetValues<Landmark>(), landmark =>
            Near.Equal(truth.Position(landmark.Bone()), found.Positions[(int)landmark.Bone()], meters));

    private static (Snapshot Snapshot, Pose Truth) Sample(IReadOnlyList<Segment> rig, Action<BodyState> spoil)
    {
        var front = new CameraOptions { ErrorScale = 0.2, MissedFraction = 0 };
        var scene = new Scene
        {
            Subjects = [new("a", new Performer(new() { AnatomyScale = 0 }), rig) { Imus = new() { ErrorScale = 0.2 } }],
            Cameras = [front, front with { Id = "side", Position = new(5, 1.4, 0) }],
        };
        var known = new KnownScene(scene, Seconds + 0.2);
        var window = known.Problem.CreateWindow(known.Chain, 1 / scene.RateHz, FrameUse.Refinement, capacity: 1);
        var frame = window.Append(Seconds, known.Constants, known.Evidence);
        var person = known.Chain.People[0];
        frame.Bodies[0].CopyFrom(known.TrueState(person, Seconds));
        spoil(frame.Bodies[0]);
        return (new(known.Chain, frame, person, new()), scene.TruePose(0, Seconds));
    }
}
