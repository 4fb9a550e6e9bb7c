using System.Buffers;
using System.IO.Pipes;
using VipLive.Acquisition;
using VipLive.Acquisition.Bridge;

namespace VipLive.Cli.Tests.Wine;

/// <summary>
/// Stands in for SteamVR's driver inside Wine, where the pipe is. It wears a headset at (1, 1.6, -2), and on each of
/// two connections prints where the first tracker is put.
/// </summary>
internal static class PipeDriver
{
    private const int HeadsetRole = 19;

    public static async Task RunAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        for (var connection = 0; connection < 2; connection++)
        {
            await using var pipe =
                new NamedPipeClientStream(".", "SlimeVRDriver", PipeDirection.InOut, PipeOptions.Asynchronous);
            await pipe.ConnectAsync(patience.Token);
            await SendAsync(pipe, new() { Added = new() { Serial = "headset", Role = HeadsetRole } });
            await SendAsync(pipe, new() { Status = new() { Status = 1 } });

            var poses = new List<DevicePose>();
            using var enough = CancellationTokenSource.CreateLinkedTokenSource(patience.Token);
            var reading = BridgeFrames.ReadAsync(
                pipe,
                messages => poses.AddRange(messages.Select(each => each.Pose).OfType<DevicePose>()),
                enough.Token);
            for (; poses.Count < 60 && !reading.IsCompleted; await Task.Delay(10, patience.Token))
                await SendAsync(pipe, new() { Pose = new() { X = 1, Y = 1.6f, Z = -2, RotationW = 1, Source = 3 } });
            await enough.CancelAsync();
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Console.WriteLine(FormattableString.Invariant($"Tracker: {poses[^1].X} {poses[^1].Y} {poses[^1].Z}"));
        }
    }

    private static async Task SendAsync(Stream pipe, Envelope message)
    {
        var frame = new ArrayBufferWriter<byte>();
        BridgeFrames.Write(frame, message);
        await pipe.WriteAsync(frame.WrittenMemory);
    }
}
