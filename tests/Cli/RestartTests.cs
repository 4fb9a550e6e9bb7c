using Grpc.Core;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>Restarting from a session file that was changed by hand while the service ran.</summary>
[Trait("Length", "Long")]
public sealed class RestartTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string session;

    public RestartTests()
    {
        session = RecordingRig.SceneOf().WriteTake(folder.Root, 60);
        Edit("[calibration]", "[calibration]\nfile = \"saved.toml\"");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_mistake_is_refused_while_the_session_goes_on_and_a_calibration_that_no_longer_fits_is_set_aside()
    {
        using var service = await RunningService.StartAsync("serve", session);
        var studio = new V1.StudioService.StudioServiceClient(service.Channel);
        async Task AssertRefusedAsync(string right, string wrong, string words)
        {
            Edit(right, wrong);
            var refusal = await Assert.ThrowsAsync<RpcException>(() => studio.RestartAsync(new(), service.Call).ResponseAsync);
            Assert.Equal(StatusCode.FailedPrecondition, refusal.StatusCode);
            Assert.Contains(words, refusal.Status.Detail);
            Edit(wrong, right);
        }

        await AssertRefusedAsync("ana-head.csv", "ana-heed.csv", "does not exist");
        await AssertRefusedAsync("\"saved.toml\"", "\"session.toml\"", "not a saved calibration");
        using var status = service.Status.StreamStatus(new(), service.Call);
        while (await status.ResponseStream.MoveNext(service.Call.CancellationToken)
            && status.ResponseStream.Current.Imus[0].Calibration is null)
        {
        }

        Edit("height_m = ", "height_m = 1.234 # Was ");
        await studio.RestartAsync(new(), service.Call);
        Assert.Equal($"http://{service.Address}", await service.ReadAddressAsync());
        Assert.DoesNotContain("1.234\n", File.ReadAllText(folder.Locate("saved.toml.old")));
    }

    private void Edit(string before, string after) =>
        File.WriteAllText(session, File.ReadAllText(session).Replace(before, after, StringComparison.Ordinal));
}
