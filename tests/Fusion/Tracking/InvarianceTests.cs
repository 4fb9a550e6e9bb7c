using VipLive.Body;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>What must make no difference to the poses, live or refined.</summary>
[Trait("Length", "Long")]
public sealed class InvarianceTests
{
    private const double SameDegrees = 0.01;

    /// <summary>To the sensors, a room that faces another way is a turn of their world about the vertical.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FacingAnotherWayChangesNoJointAngle(bool isLive)
    {
        var take = Scenes.Of(Rigs.Six).Filmed().ToTake(3);
        var north = Solved.Of(take, isLive);

        Assert.All([90, 180, 237], (int degrees) =>
        {
            var turn = Rotation.AboutZ(double.DegreesToRadians(degrees));
            var turned = take.WithSamples((_, sample) => sample with { ZUpFromSensor = turn * sample.ZUpFromSensor });
            Assert.InRange(Solved.Of(turned, isLive).JointDegreesFrom(north), 0, SameDegrees);
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TenSpinsGiveTheSamePosesWhateverTheQuaternionsSigns(bool isLive)
    {
        var spins = Posing.Turning(Joint.Pelvis, time => Rotation.AboutY(10 * Math.Tau * Curves.Ease(time, 1, 9)));
        var scene = Scenes.Of(Rigs.Six, motion: spins);
        var random = new Random(1);
        var take = scene.ToTake(9.5);
        var flipped = take.WithSamples((_, sample) => sample.ZUpFromSensor is var (w, x, y, z) && random.Next(2) == 0
            ? sample with { ZUpFromSensor = new(-w, -x, -y, -z) }
            : sample);

        var solved = Solved.Of(flipped, isLive);

        Assert.InRange(solved.JointDegreesFrom(Solved.Of(take, isLive)), 0, SameDegrees);
        Assert.InRange(solved.Score(scene).MpjpeMillimeters, 0, 120);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheClocksOriginChangesNoJointAngle(bool isLive)
    {
        const double EpochSeconds = 1_750_000_000;
        var take = Scenes.Of(Rigs.Six).Filmed().ToTake(3);
        var late = take.WithSamples((_, sample) => sample with { TimeSeconds = sample.TimeSeconds + EpochSeconds }) with
        {
            KeypointFrames =
                [
                    [
                        .. take.KeypointFrames[0].Select(
                            picture => picture with { TimeSeconds = picture.TimeSeconds + EpochSeconds }),
                    ],
                ],
        };

        // Such stamps are rounded to a quarter of a microsecond, which can move a sample across the edge of a range.
        Assert.InRange(Solved.Of(late, isLive).JointDegreesFrom(Solved.Of(take, isLive)), 0, 3);
    }
}
