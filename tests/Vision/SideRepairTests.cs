using System.Numerics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

public class SideRepairTests
{
    [Theory]
    [InlineData(11, 21)]
    [InlineData(23, 31)]
    [InlineData(25, 31)]
    [InlineData(11, 31)]
    public void Exchanged_limbs_are_put_back_with_their_fingers_heels_and_toes(int firstLeftPoint, int lastLeftPoint)
    {
        var truth = Standing(halfWidth: 40);
        Keypoint[] points = [.. truth.Points];
        for (var left = firstLeftPoint; left <= lastLeftPoint; left += 2)
            (points[left], points[left + 1]) = (points[left + 1], points[left]);
        Assert.Equal(truth.Points, SideRepair.Match(truth with { Points = points }, RoughCopy(truth)).Points);
    }

    [Fact]
    public void Right_labels_and_limbs_that_overlap_are_left_alone()
    {
        var facing = Standing(halfWidth: 40);
        var sideways = Standing(halfWidth: 1);
        Assert.Same(facing, SideRepair.Match(facing, RoughCopy(facing)));
        Assert.Same(sideways, SideRepair.Match(sideways, Standing(halfWidth: -1)));
    }

    private static Figure Standing(float halfWidth) => new(KeypointLayout.BlazePose33, [.. Enumerable.Range(0, 33).Select(index =>
        new Keypoint(500 + (index < 11 ? 0 : index % 2 == 1 ? halfWidth : -halfWidth), 20 * ((index + 1) / 2), 1))]);

    private static Figure RoughCopy(Figure figure) => new(KeypointLayout.Coco17, [.. Enumerable.Range(0, 17).Select(index =>
        (figure[(Landmark)index] + new Vector2(8, -6)).WithConfidence(0.6f))]);
}
