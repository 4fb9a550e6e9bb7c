using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Testing;

namespace VipLive.Fusion.Tests;

[Trait("Length", "Long")]
public sealed class MidTakeChangeTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStrapThatSlipsIsNamedAndFollowed(bool isLive)
    {
        var scene = Scenes.Of(Rigs.Seven);
        var clean = scene.ToTake(50);
        var shank = clean.Session.Imus.Index().Single(imu => imu.Item.Segment == Segment.LeftShank).Index;
        var turn = Rotation.Exp(clean.ImuSamples[shank][0].ZUpFromSensor.Inverse() * new Vector3D(0.3, 0.3, 0.3));
        var take = clean.WithSamples((imu, sample) => imu == shank && sample.TimeSeconds > 20
            ? new(sample.TimeSeconds, sample.ZUpFromSensor * turn, turn.Inverse() * sample.SpecificForce)
            : sample);

        var solved = Solved.Of(take, isLive);

        Assert.Contains(solved.Notes, note => note.Contains("left_shank slipped", StringComparison.Ordinal));
        Assert.InRange(
            solved.Score(scene, 40).KneeDegrees, 0, Solved.Of(clean, isLive).Score(scene, 40).KneeDegrees + 2.5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ANorthThatShiftsNearTheFloorIsNamedAndFollowed(bool isLive)
    {
        var walk = new StraightWalk(new(0, 0, 17), stepCount: 30);
        var scene = Scenes.Of(Rigs.Seven, motion: walk);
        var clean = scene.ToTake(walk.EndSeconds);
        var take = clean.WithSamples((imu, sample) => NorthDiagnosis.Turn(
            sample,
            Curves.Ease(sample.TimeSeconds, 2, 4) * Math.Sin(0.5 * sample.TimeSeconds)
                * clean.Session.Imus[imu].Segment switch
                {
                    >= Segment.LeftFoot => 0.9,
                    >= Segment.LeftShank => 0.45,
                    _ => 0,
                }));

        var solved = Solved.Of(take, isLive);

        // The path is straight, so what is left of the disturbance shows as weaving.
        var places = solved.Between(10, double.PositiveInfinity).ConvertAll(pose => pose.Pose.Positions[0].Horizontal);
        var direction = (places[^1] - places[0]).Normalized();
        Assert.Contains(solved.Notes, note => note.Contains("magnetic disturbance", StringComparison.Ordinal));
        Assert.InRange(places.Max(place => (place - places[0]).Cross(direction).Length), 0, isLive ? 0.45 : 0.25);
    }

    [Fact]
    public void SensorsThatHaveAllChangedSidesMayBeLeftHanded()
    {
        var take = TakeReader.Read(SessionFile.Load(SharedData.Locate("takes/walk/13-imus.toml")));
        var session = take.Session with
        {
            Imus = [.. take.Session.Imus.Select(imu => imu with { Segment = imu.Segment.Mirror() })],
        };

        var assessment = TakeRefiner.Refine(
            take with { Session = session }, TrackingMethod.Default, null, TestContext.Current.CancellationToken)
                .Assessment;

        Assert.Equal(Verdict.Doubtful, assessment.Verdict);
        Assert.Contains("Left-handed quaternions", assessment.Findings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAccelerationInUnknownAxesIsUnusedUntilTheMotionHasShownThem()
    {
        var clean = Scenes.Of(Rigs.Eight).ToTake(11);
        var back = SensorSetup.Of(clean.Session.Imus[0] with { AccelerationQuarterTurns = 3 });
        var take = clean.WithSamples((_, sample) => back.Apply(sample)) with
        {
            Session = clean.Session with
            {
                Imus = [.. clean.Session.Imus.Select(imu => imu with { AccelerationQuarterTurns = null })],
            },
        };
        var options = new EstimatorOptions();

        var first = new Mender(Repairs.None(take.Session), options.Diagnosis)
            .Apply(new(new(SensorKind.Imu, 0), take.ImuSamples[0][0]));
        var diagnosis = ImuDiagnosis.Of(take, options, new());

        Assert.Null(((ImuSample)first.Value).SpecificForce);
        Assert.Contains(
            "acceleration_turn_deg = 90 for", Assert.Single(diagnosis.Findings).Message, StringComparison.Ordinal);
        foreach (var (mended, own) in diagnosis.Setup.Apply(take).ImuSamples.Zip(clean.ImuSamples))
            Near.Equal(own[300].SpecificForce!.Value, mended[300].SpecificForce!.Value, 1e-3);
    }
}
