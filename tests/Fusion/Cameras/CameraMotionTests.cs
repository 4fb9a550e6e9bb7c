using VipLive.Body;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Tests;

public sealed class CameraMotionTests
{
    [Theory]
    [InlineData(0.3, 0, true)]
    [InlineData(0, 0.3, false)]
    public void AStepIsABumpOnlyIfThePictureShowsIt(double seenMeters, double inertialMeters, bool isBump)
    {
        var bearings =
            from seconds in Enumerable.Range(0, 180).Select(picture => picture / 30.0)
            let after = seconds > 3 ? 1 : 0
            select new Bearing(
                seconds, 0, IsAnkles: false, new(after * seenMeters, 0, 4), new(after * inertialMeters, 0, 4), 0);

        Assert.Equal(
            isBump, new CameraMotionTest([.. bearings], Rotation.Identity, new()).FindBump(fromSeconds: 0) is not null);
    }

    [Theory]
    [InlineData(0.5, 0.1, 0.2)]
    [InlineData(6, 0.02, 0.04)]
    public void WhileTheSubjectJumpsTheCameraIsNotBlamedForAnUnevenInertialPath(
        double acceleration, double leastMeters, double mostMeters)
    {
        var bearings = Enumerable.Range(0, 180)
            .Select(picture => picture / 30.0)
            .Select(seconds => new Bearing(
                seconds, 0, IsAnkles: false, new(0, 0, 4), new(0, 0.06 * Math.Sin(4.5 * seconds), 4), acceleration));

        var bendMeters =
            new CameraMotionTest([.. bearings], Rotation.Identity, new()).TypicalBendMeters(fromSeconds: 0);

        Assert.InRange(bendMeters!.Value, leastMeters, mostMeters);
    }
}
