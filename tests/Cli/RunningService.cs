using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Grpc.Core;
using Grpc.Net.Client;

namespace VipLive.Cli.Tests;

/// <summary>The real executable on free loopback ports, with a client.</summary>
internal sealed class RunningService : IDisposable
{
    private readonly Process process;
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(5));
    private GrpcChannel? channel;

    private RunningService(string program, string[] arguments, Dictionary<string, string>? variables) =>
        process = Process.Start(
            Executable.StartInfo(program, [.. arguments, "--grpc-port", "0", "--http-port", "0"], variables))!;

    public GrpcChannel Channel => channel!;
    public int ProcessId => process.Id;
    public string Address => channel!.Target;
    public Uri? StudioAddress { get; private set; }
    public CallOptions Call => new(cancellationToken: patience.Token);
    public V1.PoseService.PoseServiceClient Poses => new(channel);
    public V1.StatusService.StatusServiceClient Status => new(channel);
    public V1.RecordingService.RecordingServiceClient Recordings => new(channel);

    public static Task<RunningService> StartAsync(params string[] arguments) =>
        StartInstalledAsync("dotnet", [Executable.Library, .. arguments]);

    public static Task<RunningService> StartAsync(Dictionary<string, string> variables, string[] arguments) =>
        StartInstalledAsync(variables, "dotnet", [Executable.Library, .. arguments]);

    public static Task<RunningService> StartInstalledAsync(string program, params string[] arguments) =>
        StartInstalledAsync([], program, arguments);

    public static Task<RunningService> StartInstalledAsync(
        Dictionary<string, string> variables, string program, string[] arguments) =>
        ConnectAsync(new(program, arguments, variables));

    private static async Task<RunningService> ConnectAsync(RunningService service)
    {
        try
        {
            service.channel = GrpcChannel.ForAddress(
                await service.ReadAddressAsync(), new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    public async Task SignalAsync(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no POSIX signals.");
        var ignoresHangUp = OperatingSystem.IsLinux() && Regex.IsMatch(File.ReadAllText("/proc/self/status"), @"SigIgn:\s+\w+[13579bdf]\b");
        Assert.SkipWhen(signal == "HUP" && ignoresHangUp, "The tests run under nohup, which the service inherits.");
        using var kill = Process.Start("kill", ["-s", signal, process.Id.ToString(CultureInfo.InvariantCulture)]);
        await kill.WaitForExitAsync(patience.Token);
    }

    /// <summary>Asserts a clean exit, and returns the rest of the output.</summary>
    public async Task<string> FinishAsync() => (await WaitForExitAsync()).Succeeded();

    public async Task<Outcome> WaitForExitAsync()
    {
        var error = process.StandardError.ReadToEndAsync(patience.Token);
        var output = await process.StandardOutput.ReadToEndAsync(patience.Token);
        await process.WaitForExitAsync(patience.Token);
        return new(process.ExitCode, output, await error);
    }

    public void Dispose()
    {
        channel?.Dispose();
        process.Kill();
        process.Dispose();
        patience.Dispose();
    }

    /// <summary>The next gRPC address that it prints, as it does at each start.</summary>
    public async Task<string> ReadAddressAsync()
    {
        while (await process.StandardOutput.ReadLineAsync(patience.Token) is { } line)
        {
            if (Regex.Match(line, @"^Studio +(\S+)") is { Success: true } studio)
                StudioAddress = new(studio.Groups[1].Value);
            if (Regex.Match(line, @"^gRPC +(127\.0\.0\.1:\d+)") is { Success: true } match)
                return $"http://{match.Groups[1].Value}";
        }

        throw new InvalidOperationException($"The service did not start: {await process.StandardError.ReadToEndAsync(patience.Token)}");
    }
}
