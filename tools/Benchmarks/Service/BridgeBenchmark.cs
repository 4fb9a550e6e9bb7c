using System.Buffers;
using System.CommandLine;
using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Acquisition.Bridge;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>
/// Plays SlimeVR's driver over a real socket. A headset's pose waits for the next tick, so the time runs from when that
/// is due until the driver's end has read the trackers.
/// </summary>
internal static class BridgeBenchmark
{
    private static readonly int[] Roles = [19, 11, 12];

    public static Command Command()
    {
        var rate = new Option<double>("--rate") { Description = "Poses a second.", DefaultValueFactory = _ => 60 };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 60 };
        var command = new Command("bridge", "Times a headset's poses to SteamVR's trackers, with six IMUs.") { rate, seconds };
        command.SetAction((parsed, cancellation) =>
            RunAsync(HeadsetBenchmark.Evening(parsed.GetValue(rate)).ToTake(parsed.GetValue(seconds)), cancellation));
        return command;
    }

    private static async Task RunAsync(Take take, CancellationToken cancellation)
    {
        var path = Path.Combine(Path.GetTempPath(), $"viplive-bridge-{Environment.ProcessId}");
        var session = take.Session with
        {
            Trackers = [.. take.Session.Trackers.Select(tracker => tracker with { Driver = TrackerDriver.SteamVR })],
            TrackerLinks = new() { SteamVRPath = path },
            Outputs = [new() { Protocol = OutputProtocol.SteamVR, Port = 0, Trackers = Enum.GetValues<TrackerRole>() }],
        };
        var clock = new SessionClock(TimeProvider.System, take.Span().StartSeconds);
        await using var service = await LoopbackService.StartAsync(session, clock);
        var bridge = new SteamVRBridge(session);
        await using var outputs = new LiveOutputs(service.Pipeline, bridge);
        using var published = service.Pipeline.Newest.Subscribe();
        var stolen = new StolenTime();
        var imus = take with { Session = session, TrackerSamples = [.. Roles.Select(_ => Array.Empty<TrackerSample>())] };
        var running = service.Pipeline.RunAsync([.. Playback.Of(imus), bridge], double.PositiveInfinity, cancellation);
        while (!File.Exists(path))
            await Task.Delay(10, cancellation);

        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(new UnixDomainSocketEndPoint(path), cancellation);
        await using var stream = new NetworkStream(socket);

        // A tick is recognised by where it has the hips.
        Dictionary<(float, float), double> readSeconds = [];
        var reading = BridgeFrames.ReadAsync(stream, Note, cancellation);
        var writing = Task.Run(() => Drive(stream, take, clock, running), cancellation);
        var frames = await published.Reader.ReadAllAsync(cancellation).ToListAsync(cancellation);
        await Task.WhenAll(running, writing, reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        List<double> milliseconds =
        [
            .. from frame in frames
               let hips = frame.Poses[0].Pose.Positions[0]
               let read = readSeconds.GetValueOrDefault(((float)hips.X, (float)hips.Z), double.NaN)
               where !double.IsNaN(read)
               select 1000 * (read - frame.TimeSeconds),
        ];
        Console.WriteLine($"{milliseconds.Count} of {frames.Count} ticks: {Percentiles.Describe(milliseconds)}");
        Console.WriteLine(stolen);

        void Note(List<Envelope> messages)
        {
            foreach (var pose in messages.Select(message => message.Pose).Where(pose => pose?.Id == 1))
                readSeconds.TryAdd((pose.X, pose.Z), clock.NowSeconds);
        }
    }

    private static void Drive(Stream stream, Take take, SessionClock clock, Task running)
    {
        var frames = new ArrayBufferWriter<byte>();
        foreach (var (id, role) in Roles.Index())
            BridgeFrames.Write(frames, new() { Added = new() { Id = id, Role = role } });

        var tracks = take.TrackerSamples.Select(samples => new Fusion.Measurements.Tracked.TrackerTrack(samples)).ToList();
        for (; !running.IsCompleted; Thread.Sleep(3))
        {
            foreach (var (id, track) in tracks.Index())
            {
                if (!track.TryRead(clock.NowSeconds, out var sample, out _))
                    continue;

                var pose = VirtualTrackers.Describe(new(default, sample.Position, sample.WorldFromDevice, default));
                pose.Id = id;
                BridgeFrames.Write(frames, new() { Pose = pose });
            }

            stream.Write(frames.WrittenSpan);
            frames.ResetWrittenCount();
        }
    }
}
