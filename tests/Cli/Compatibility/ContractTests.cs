using System.Net;
using System.Reflection;
using System.Text.RegularExpressions;
using Grpc.Core;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>A program that was written against any release keeps working. CONTRIBUTING.md has the rules.</summary>
public sealed class ContractTests
{
    private static readonly string[] Promised = File.ReadAllLines(SharedData.Released("contract.txt"));

    [Fact]
    public void Nothing_that_was_promised_has_gone_or_changed()
    {
        var broken = string.Join('\n', Promised.Except(Surface.Lines()));
        Assert.True(broken.Length == 0, $"Programs rely on these, so put them back:\n{broken}");
    }

    [Fact]
    public void Whatever_is_new_has_been_promised_too()
    {
        var added = string.Join('\n', Surface.Lines().Except(Promised));
        Assert.True(added.Length == 0, $"If these can stay for ever, add them to tests/Released/contract.txt:\n{added}");
    }

    [Fact]
    public void No_type_is_public()
    {
        var paths = Directory.GetFiles(AppContext.BaseDirectory, "VipLive.*.dll")
            .Where(path => !Path.GetFileName(path).Contains(".Test", StringComparison.Ordinal));
        Assembly[] product = [typeof(Application).Assembly, .. paths.Select(Assembly.LoadFrom)];
        Assert.Contains(typeof(V1.PoseFrame).Assembly, product);
        Assert.Empty(product.SelectMany(assembly => assembly.GetExportedTypes()));
    }

    [Fact]
    public async Task The_service_has_its_routes_and_metrics_and_plays_a_stored_result()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.Locate("take.mcap"), File.ReadAllBytes(SharedData.Released("0.1.0/take.mcap")));
        var angles = File.ReadAllText(SharedData.Released("0.1.0/refined/angles/ana.csv"));
        folder.Write("take.results/refined/angles/ana.csv", angles);
        folder.Write("take.results/refined/ana.csv", File.ReadAllText(SharedData.Released("0.1.0/refined/ana.csv")));
        using var service = await RunningService.StartAsync("demo", "--recordings", folder.Root);
        var cancellation = service.Call.CancellationToken;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.StudioAddress };

        Assert.Contains("<title>VipLive", await http.GetStringAsync("/", cancellation), StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(folder.Locate("take.mcap")), await http.GetByteArrayAsync("/recordings/take", cancellation));
        Assert.Equal(angles, await http.GetStringAsync("/recordings/take/angles/ana.csv", cancellation));
        using var missing = await http.GetAsync("/recordings/other", cancellation);
        Assert.Equal(HttpStatusCode.NotFound, missing.StatusCode);

        var health = new Grpc.Health.V1.Health.HealthClient(service.Channel);
        foreach (var offered in Surface.ProtoFiles().SelectMany(file => file.Services))
            Assert.Equal("Serving", (await health.CheckAsync(new() { Service = offered.FullName }, service.Call)).Status.ToString());

        var refiner = new V1.RefinementService.RefinementServiceClient(service.Channel);
        using var playback = refiner.StreamPlayback(new() { Name = "take" }, service.Call);
        var chunks = await playback.ResponseStream.ReadAllAsync(cancellation).ToListAsync(cancellation);
        Assert.Equal(
            [(V1.PlaybackKind.Live, 15, true), (V1.PlaybackKind.Refined, 3, false)],
            chunks.Select(chunk => (chunk.Kind, chunk.Frames.Count, chunk.Frames[0].Pose.Contacts is not null)));

        // The histograms appear with the first tick.
        using var poses = service.Poses.StreamPoses(new(), service.Call);
        await poses.ResponseStream.MoveNext(cancellation);
        AssertMetrics(await http.GetStringAsync("/metrics", cancellation));
    }

    // The exporter derives these names from the instruments', and another version of it could do so differently.
    private static void AssertMetrics(string page)
    {
        HashSet<string> promised =
        [
            "solve_duration_seconds histogram", "latency_seconds histogram", "ticks_total counter", "ticks_skipped_total counter",
            "subscribers gauge", "frames_dropped_total counter", "sensor_rate_hertz gauge", "sensor_loss_ratio gauge",
            "sensor_received_total counter", "sensor_dropped_total counter",
        ];
        Assert.Equal(promised, Regex.Matches(page, @"(?m)^# TYPE viplive_(\w+ \w+)").Select(match => match.Groups[1].Value).ToHashSet());
        foreach (var kind in new[] { "imu", "camera" })
            Assert.Matches($@"(?m)^viplive_sensor_loss_ratio\{{(?=.*\bkind=""{kind}"")(?=.*\bsensor=""\w)", page);
    }
}
