namespace VipLive.Server.Tests;

public sealed class RehearsalTests
{
    /// <summary>A rehearsal that fails says nothing, so only this would show that it has stopped doing its job.</summary>
    [Fact]
    public async Task TheRehearsalStreamsWholePoses()
    {
        const int BytesOfRotations = 24 * 4 * sizeof(float);

        Assert.InRange(await Rehearsal.OnceAsync(), BytesOfRotations, long.MaxValue);
    }
}
