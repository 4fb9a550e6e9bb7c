using System.Net;
using Grpc.Core;
using VipLive.Formats;

namespace VipLive.Cli.Tests.Logging;

/// <summary>The real executable, with a log folder of the test's own.</summary>
public sealed class CommandLogTests : IDisposable
{
    private const string Token = "s3cret+t0ken/of-the-server";

    private readonly ScratchFolder folder = new();

    private Dictionary<string, string> Variables => new() { [UserCache.LogVariable] = folder.Locate("logs") };
    private string Log => File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Locate("logs"))));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Bad_input_is_one_line_on_the_console_and_has_its_causes_in_the_log()
    {
        var missing = folder.Locate("missing.toml");
        (await Executable.RunAsync(Variables, "check", missing)).Refused();

        Assert.Matches(@"info Command\[100\] VipLive \d+\.\d+\.\d+ on .+ cores", Log);
        Assert.Contains($"viplive check {missing}", Log);
        Assert.Matches(@"---> System.IO.FileNotFoundException.*\n(.*\n)* +at VipLive", Log);
        Assert.EndsWith("Exit code 2\n", Log);
    }

    [Fact]
    public async Task A_run_that_goes_well_logs_its_calibrations_and_no_trouble()
    {
        var recording = SharedData.Released("0.1.0/take.mcap");
        (await Executable.RunAsync(Variables, "track", recording, "--out", folder.Locate("out"))).Succeeded();

        Assert.Contains("ana is calibrated (Pose) from 0.50 to 1.50 s.", Log);
        Assert.DoesNotMatch("Z (warn|error) ", Log);
    }

    [Fact]
    public async Task Verbose_prints_the_log_even_if_no_file_can_be_made()
    {
        folder.Write("logs", "A file is in the way.");
        var recording = SharedData.Released("0.1.0/take.mcap");

        var quiet = (await Executable.RunAsync(Variables, "check", recording)).Succeeded();
        var verbose = await Executable.RunAsync(Variables, "check", "--verbose", recording);

        Assert.Equal((0, quiet), (verbose.ExitCode, verbose.Output));
        Assert.Contains("subject ana", verbose.Error);
    }

    [Theory]
    [InlineData("--token", Token)]
    [InlineData($"--token={Token}")]
    public async Task A_token_that_is_typed_by_mistake_is_not_logged(params string[] typed)
    {
        (await Executable.RunAsync(Variables, ["demo", .. typed])).Refused();

        Assert.Contains("viplive demo --token", Log);
        Assert.DoesNotContain("s3cret", Log);
    }

    [Fact]
    public async Task A_served_session_is_logged_without_its_token_or_its_cameras_password()
    {
        using var take = new FilmedTake(seconds: 60);
        using var camera = new MjpegServer();
        var session = take.Session($"url = 'http://anna:s3cret@{camera.Url.Authority}/s3cret/video?key=s3cret'");
        string[] options = ["--token-file", folder.Write("token", Token), "--record", folder.Locate("take.mcap")];
        using var service = await RunningService.StartAsync(Variables, ["serve", session, "--verbose", .. options]);
        var cancellation = service.Call.CancellationToken;
        (await camera.AcceptAsync(cancellation)).Dispose();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var signedIn = await http.GetAsync(service.StudioAddress, cancellation);
        using var byCookie = await http.GetAsync(new Uri(service.StudioAddress!, "/metrics?x=s3cret"), cancellation);
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.OK), (signedIn.StatusCode, byCookie.StatusCode));
        CallOptions With(string token) => service.Call.WithHeaders(new() { { "authorization", $"Bearer {token}" } });
        await Assert.ThrowsAsync<RpcException>(async () => await service.Status.GetStatusAsync(new(), With("s3cret2")));
        await Assert.ThrowsAsync<RpcException>(
            async () => await service.Recordings.StartRecordingAsync(new() { Name = $"../{Token}" }, With(Token)));
        using (var poses = service.Poses.StreamPoses(new(), With(Token)))
            await poses.ResponseStream.MoveNext(cancellation);

        // It tries again only after it has noted the first loss.
        (await camera.AcceptAsync(cancellation)).Dispose();
        await service.SignalAsync("TERM");
        var outcome = await service.WaitForExitAsync();

        Assert.Equal((0, Log), (outcome.ExitCode, outcome.Error.ReplaceLineEndings("\n")));
        Assert.DoesNotContain("s3cret", Log);
        Assert.DoesNotContain("anna", Log);
        string[] expected =
        [
            $"from http://{camera.Url.Authority}", "The camera front cannot be used.", "Needs a token: True",
            "A request is refused", "InvalidArgument", "a is calibrated", "is Streaming", "take.mcap is Stopped",
        ];
        Assert.All(expected, text => Assert.Contains(text, Log));
    }
}
