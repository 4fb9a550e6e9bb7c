using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// Sends one subject to one UDP port, off the tick's thread. What goes wrong ends up in its status and the log.
/// </summary>
internal sealed class OutputSender(OutputSettings settings, double startSeconds) : IOutput
{
    // A closed port is reported by a later send than the one that met it, so successes between failures mean nothing.
    private const double RecoverySeconds = 1;

    // Two frames at 60 Hz. One is too noisy, and more would lag behind a change of direction.
    public const double SpeedSpanSeconds = 0.03;

    private readonly RecentPoses recent = new(SpeedSpanSeconds);

    private readonly IPoseEncoder encoder = settings.Protocol switch
    {
        OutputProtocol.Vmc => new VmcEncoder(settings),
        OutputProtocol.Vrchat => new VrchatEncoder(settings),
        _ => new MvnEncoder(),
    };

    private volatile OutputStatus status = new(OutputState.Waiting, 0, 0, "Waiting for the first pose.");
    private double recoveredSeconds = double.NegativeInfinity;

    public OutputStatus Status => status;

    public async Task RunAsync(ChannelReader<PoseFrame> frames, CancellationToken cancellation)
    {
        Socket? socket = null;
        try
        {
            await foreach (var frame in frames.ReadAllAsync(cancellation))
            {
                if (frame.Poses.FirstOrDefault(pose => pose.SubjectIndex == settings.SubjectIndex) is not { } pose)
                    continue;
                recent.Add(pose.TimeSeconds, pose.Pose, pose.JumpCount);
                try
                {
                    if (socket is null && pose.TimeSeconds < recoveredSeconds)
                        continue;
                    socket ??= await ConnectAsync(cancellation);
                    await SendAsync(socket, pose, cancellation);
                }
                catch (SocketException error)
                {
                    ServerLog.Shared.NotSent(settings.Destination, error);
                    recoveredSeconds = pose.TimeSeconds + RecoverySeconds;
                    status = status with
                    {
                        State = OutputState.Failing,
                        ErrorCount = status.ErrorCount + 1,
                        Message = Describe(error),
                    };

                    // Any other failure may be a network that has changed, and with it our address or theirs.
                    if (!IsRefusal(error))
                    {
                        socket?.Dispose();
                        socket = null;
                    }
                }
            }
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
            {
                ServerLog.Shared.NotSent(settings.Destination, error);
                status = status with { State = OutputState.Failing, Message = $"Stopped: {error.Message}" };
            }
        }
        finally
        {
            socket?.Dispose();
        }
    }

    private static bool IsRefusal(SocketException error) =>
        error.SocketErrorCode is SocketError.ConnectionRefused or SocketError.ConnectionReset;

    private static string Describe(SocketException error) => error.SocketErrorCode switch
    {
        _ when IsRefusal(error) => "Nothing is listening there. Start the receiver, or check the port.",
        SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
            "No computer of that name was found. Check host.",
        SocketError.AccessDenied =>
            "The system refuses to send there. Name one computer, not a broadcast address, and check the firewall.",
        _ => $"{error.Message.TrimEnd('.')}. Check host and the network.",
    };

    private async Task SendAsync(Socket socket, SubjectPose pose, CancellationToken cancellation)
    {
        var predicted = pose with { Pose = recent.Predict(settings.PredictionSeconds) };
        foreach (var datagram in encoder.Encode(predicted, pose.TimeSeconds - startSeconds))
            await socket.SendAsync(datagram, cancellation);
        var sent = status with { FrameCount = status.FrameCount + 1 };
        status = pose.TimeSeconds >= recoveredSeconds ? sent with { State = OutputState.Sending, Message = "" } : sent;
    }

    /// <summary>Connected, since only then does the system pass on that a port is closed.</summary>
    private async Task<Socket> ConnectAsync(CancellationToken cancellation)
    {
        var address = IPAddress.TryParse(settings.Host, out var literal)
            ? literal
            : (await Dns.GetHostAddressesAsync(settings.Host, cancellation))
                .MinBy(found => found.AddressFamily != AddressFamily.InterNetwork)
                ?? throw new SocketException((int)SocketError.HostNotFound);
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            await socket.ConnectAsync(address, settings.Port, cancellation);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
