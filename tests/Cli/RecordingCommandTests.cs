using System.Text.RegularExpressions;
using Grpc.Core;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Tests;

/// <summary>Recording with the real executable.</summary>
public sealed class RecordingCommandTests : IDisposable
{
    private static readonly string Fixture = SharedData.Released("0.1.0/take.mcap");

    private readonly ScratchFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_recording_outlives_its_process(string signal)
    {
        var path = folder.Locate("take.mcap");
        using var service = await RunningService.StartAsync("demo", "--record", path);
        using var call = service.Poses.StreamPoses(new(), service.Call);
        while (await call.ResponseStream.MoveNext(Cancellation) && call.ResponseStream.Current.CaptureTimeSeconds < 2.2)
        {
        }

        var sentSeconds = call.ResponseStream.Current.CaptureTimeSeconds;
        await service.SignalAsync(signal);
        if (signal == "KILL")
            await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.ReadAllAsync(Cancellation).CountAsync(Cancellation).AsTask());
        else
            Assert.Contains($"Recorded {path}", await service.FinishAsync(), StringComparison.Ordinal);

        var recording = Recording.TryOpen(path)!;
        Assert.InRange(recording.Span.EndSeconds, signal == "KILL" ? sentSeconds - 1 : sentSeconds, double.MaxValue);
        Assert.Equal(signal == "KILL" ? 1 : 0, recording.Warnings.Count);
    }

    [Fact]
    public async Task A_failed_recording_of_the_session_gives_exit_code_1_even_after_another_was_made()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The size of files is limited as Linux does it.");

        // The runtime keeps executable memory in a file, unless it is told not to.
        const string Limited = "trap '' XFSZ; ulimit -f 200; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"";
        var program = Path.Combine(AppContext.BaseDirectory, "viplive.dll");
        var path = folder.Locate("take.mcap");
        using var service = await RunningService.StartInstalledAsync(
            "sh", "-c", Limited, "sh", program, "demo", "--record", path, "--recordings", folder.Root);
        using var call = service.Status.StreamStatus(new(), service.Call);
        while (await call.ResponseStream.MoveNext(Cancellation)
            && (await service.Recordings.GetRecordingStatusAsync(new(), service.Call)).State != V1.RecordingState.Failed)
        {
        }

        await service.Recordings.StartRecordingAsync(new() { Name = "other" }, service.Call);
        await service.SignalAsync("TERM");
        var outcome = await service.WaitForExitAsync();
        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith($"error: Recording {path} ended after", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Clients_start_stop_and_list_recordings_by_name_within_the_folder()
    {
        folder.Write("kept/old.mcap", "precious");
        using var service = await RunningService.StartAsync("demo", "--recordings", folder.Locate("kept"));
        var client = service.Recordings;
        async Task RefusedAsync(StatusCode code, string name)
        {
            using var start = client.StartRecordingAsync(new() { Name = name }, service.Call);
            Assert.Equal(code, (await Assert.ThrowsAsync<RpcException>(() => start.ResponseAsync)).StatusCode);
        }

        Assert.Equal(V1.RecordingState.Idle, (await client.StopRecordingAsync(new(), service.Call)).State);
        foreach (var name in new[] { "../out", folder.Locate("out"), @"a\b", "..", ".mcap", "nul", "a\nb", new string('x', 65) })
            await RefusedAsync(StatusCode.InvalidArgument, name);
        await RefusedAsync(StatusCode.AlreadyExists, "old");

        var started = await client.StartRecordingAsync(new() { Name = "Zoë's run" }, service.Call);
        Assert.Equal((V1.RecordingState.Recording, "Zoë's run"), (started.State, started.Name));
        await RefusedAsync(StatusCode.FailedPrecondition, "second");
        using var call = service.Poses.StreamPoses(new(), service.Call);
        for (var frame = 0; frame < 5; frame++)
            await call.ResponseStream.MoveNext(Cancellation);
        var stopped = await client.StopRecordingAsync(new(), service.Call);
        Assert.Equal(stopped, await client.GetRecordingStatusAsync(new(), service.Call));
        var recording = Recording.TryOpen(folder.Locate("kept/Zoë's run.mcap"))!;
        Assert.Equal((V1.RecordingState.Stopped, recording.Span.DurationSeconds), (stopped.State, stopped.DurationSeconds));
        Assert.Empty(recording.Warnings);

        var unnamed = await client.StartRecordingAsync(new(), service.Call);
        var listed = (await client.ListRecordingsAsync(new(), service.Call)).Recordings;
        Assert.Equal([unnamed.Name, "Zoë's run", "old"], listed.Select(file => file.Name));
        Assert.Equal(stopped.SizeBytes, listed[1].SizeBytes);
        Assert.Equal([folder.Locate("kept")], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal("precious", File.ReadAllText(folder.Locate("kept/old.mcap")));
    }

    [Fact]
    public async Task An_existing_file_is_never_recorded_over()
    {
        var path = folder.Write("take.mcap", "precious");
        var outcome = await Executable.RunAsync("demo", "--record", path, "--grpc-port", "0", "--http-port", "0", "--seconds", "1");
        Assert.Contains("never overwritten", outcome.Refused(), StringComparison.Ordinal);
        Assert.Equal("precious", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("check", "A recording of 2.5 s")]
    [InlineData("track", "ana: 15 poses")]
    [InlineData("refine", "Solved 2.5 s")]
    [InlineData("serve", "The input ended")]
    public async Task Every_command_takes_a_recording_of_devices_whatever_it_is_called(string command, string expected)
    {
        var recording = Recording.TryOpen(Fixture)!;
        var source = recording.Session.Source!;
        source = source with { Text = Regex.Replace(source.Text, "(?m)^(file|keypoints) = .*", "driver = \"grpc\"") };
        using (var file = File.Create(folder.Locate("session.toml")))
        {
            var writer = new RecordingWriter(file, recording.Header with { Session = source.Parse("devices.toml") });
            recording.Messages().ToList().ForEach(writer.Write);
            writer.Finish();
        }

        string[] options = command switch
        {
            "check" => [],
            "serve" => ["--grpc-port", "0", "--http-port", "0"],
            _ => ["--out", folder.Locate("out")],
        };
        var outcome = await Executable.RunAsync([command, folder.Locate("session.toml"), .. options]);
        Assert.Contains(expected, outcome.Succeeded(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, "sip")]
    [InlineData("default", "default")]
    public async Task A_recording_is_served_by_its_own_method_unless_another_is_named(string? named, string used)
    {
        var recording = Recording.TryOpen(Fixture)!;
        using (var file = File.Create(folder.Locate("sip.mcap")))
        {
            var writer = new RecordingWriter(file, recording.Header with { Method = TrackingMethod.SparseInertialPoser });
            recording.Messages().ToList().ForEach(writer.Write);
            writer.Finish();
        }

        string[] options = ["--grpc-port", "0", "--http-port", "0", "--seconds", "0.5", "--record", folder.Locate("again.mcap")];
        string[] method = named is null ? [] : ["--method", named];
        (await Executable.RunAsync(["serve", folder.Locate("sip.mcap"), .. options, .. method])).Succeeded();

        Assert.Equal(TrackingMethods.ByName[used], Recording.TryOpen(folder.Locate("again.mcap"))!.Header.Method);
    }
}
