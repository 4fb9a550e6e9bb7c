using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;
using VipLive.Sessions;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace VipLive.Server.Tests;

// Every pipeline in the process reports to the same meter.
[CollectionDefinition(nameof(HostingTests), DisableParallelization = true)]
[Collection(nameof(HostingTests))]
public sealed class HostingTests : ServerTest
{
    [Fact]
    public void Both_ports_are_open_on_loopback_only()
    {
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(listener => listener.Port == Server.GrpcAddress.Port || listener.Port == Server.HttpAddress.Port);

        Assert.Equal([IPAddress.Loopback, IPAddress.Loopback], listeners.Select(listener => listener.Address));
    }

    [Theory]
    [InlineData("--grpc-port")]
    [InlineData("--http-port")]
    public async Task A_port_in_use_is_bad_input_with_a_remedy(string option)
    {
        var port = Server.HttpAddress.Port;
        var settings = new ServerSettings { GrpcPort = option == "--grpc-port" ? port : 0, HttpPort = option == "--http-port" ? port : 0 };

        var refusal = await Assert.ThrowsAsync<InputException>(() => LiveServer.StartAsync(Rig.Pipeline, settings, Cancellation));
        Assert.Contains($"Port {port} is already in use", refusal.Cause);
        Assert.Contains(option, refusal.Remedy);
    }

    [Fact]
    public async Task A_silent_connection_is_probed_so_that_a_client_that_has_vanished_gives_up_its_place()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Linux lists each socket's timer.");
        using var client = new TcpClient(AddressFamily.InterNetwork);
        await client.ConnectAsync(IPAddress.Loopback, Server.GrpcAddress.Port, Cancellation);
        var near = Server.GrpcAddress.Port;
        var far = ((IPEndPoint)client.Client.LocalEndPoint!).Port;

        // After the two addresses come the state, the queues and the kind of timer, of which 2 is keep-alive.
        Assert.Matches($@":{near:X4} \w+:{far:X4} 01 \S+ 02:", await File.ReadAllTextAsync("/proc/net/tcp", Cancellation));
    }

    [Fact]
    public async Task Health_knows_the_services()
    {
        var health = new Health.HealthClient(Channel);
        foreach (var service in new[] { "", "viplive.v1.PoseService" })
            Assert.Equal(ServingStatus.Serving, (await health.CheckAsync(new() { Service = service }, Call)).Status);
        await AssertRefusedAsync(StatusCode.NotFound, health.CheckAsync(new() { Service = "other" }, Call).ResponseAsync);
    }

    [Fact]
    public async Task Reflection_gives_a_client_all_it_needs_to_stream_poses()
    {
        using var call = new ServerReflection.ServerReflectionClient(Channel).ServerReflectionInfo(Call);
        await call.RequestStream.WriteAsync(new() { ListServices = "" }, Cancellation);
        var services = (await NextAsync(call.ResponseStream)).ListServicesResponse.Service.Select(service => service.Name).ToHashSet();
        await call.RequestStream.WriteAsync(new() { FileContainingSymbol = "viplive.v1.PoseService" }, Cancellation);
        var files = (await NextAsync(call.ResponseStream)).FileDescriptorResponse.FileDescriptorProto
            .Select(FileDescriptorProto.Parser.ParseFrom);

        Assert.Superset(
            new HashSet<string> { "viplive.v1.PoseService", "viplive.v1.StatusService", "viplive.v1.ControlService" }, services);
        Assert.Equal(
            ["google/protobuf/timestamp.proto", "viplive/v1/geometry.proto", "viplive/v1/pose.proto"],
            files.Select(file => file.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Metrics_are_served_for_Prometheus()
    {
        Rig.Run(11);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Server.HttpAddress };
        var page = await http.GetStringAsync("/metrics", Cancellation);

        Assert.Matches(@"(?m)^viplive_ticks_total(\{.*\})? 11\b", page);
        Assert.Matches(@"(?m)^viplive_solve_duration_seconds_count(\{.*\})? 11\b", page);
        Assert.Matches(@"(?m)^viplive_sensor_rate_hertz\{.*sensor=""hips"".*\} 0\b", page);
    }
}
