using System.Threading.Channels;
using VipLive.Acquisition.Bridge;

namespace VipLive.Acquisition;

/// <summary>One peer of the bridge. It reads without pause, and writes only the newest trackers.</summary>
internal sealed class BridgeConnection(Stream stream, BridgeDevices devices, bool isFeeder)
{
    // Only a peer that has stalled is still being written to after this long.
    private static readonly TimeSpan FarewellGrace = TimeSpan.FromMilliseconds(250);

    private readonly Channel<IReadOnlyList<VirtualTracker>> newest = Channel.CreateBounded<IReadOnlyList<VirtualTracker>>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    public BridgeDevices Devices => devices;
    public bool IsFeeder => isFeeder;

    public void Send(IReadOnlyList<VirtualTracker> trackers) => newest.Writer.TryWrite(trackers);

    /// <summary>Until the peer goes or this is cancelled. Our trackers are hidden before the stream is closed.</summary>
    public async Task RunAsync(Action<List<Envelope>> take, CancellationToken cancellation)
    {
        using var abandon = new CancellationTokenSource();
        var writing = WriteAsync(abandon.Token);
        await UntilBrokenAsync(BridgeFrames.ReadAsync(stream, take, cancellation));
        newest.Writer.Complete();
        abandon.CancelAfter(FarewellGrace);
        await UntilBrokenAsync(writing);
        await stream.DisposeAsync();
    }

    private static async Task UntilBrokenAsync(Task task)
    {
        try
        {
            await task;
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            if (error is IOException)
                DeviceLog.Shared.LinkBroken(error);
        }
    }

    /// <summary>A tick goes in one write, since the driver hangs up on a frame that arrives in parts.</summary>
    private async Task WriteAsync(CancellationToken cancellation)
    {
        var told = new VirtualTrackers();
        await foreach (var trackers in newest.Reader.ReadAllAsync(cancellation))
        {
            if (told.Encode(trackers) is { IsEmpty: false } frames)
                await stream.WriteAsync(frames, cancellation);
        }

        if (told.Encode([]) is { IsEmpty: false } farewell)
            await stream.WriteAsync(farewell, cancellation);
    }
}
