using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VipLive.Testing;

/// <summary>Plays a network camera on a free loopback port. Its owner accepts each connection and says what to send.</summary>
internal sealed class MjpegServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public MjpegServer() => listener.Start();

    public Uri Url => new($"http://{listener.LocalEndpoint}/video");

    public async Task<Viewer> AcceptAsync(
        CancellationToken cancellation, string status = "200 OK", string contentType = "multipart/x-mixed-replace; boundary=frame")
    {
        var socket = await listener.AcceptSocketAsync(cancellation);
        socket.NoDelay = true;
        var stream = new NetworkStream(socket, ownsSocket: true);
        using var reader = new StreamReader(stream, leaveOpen: true);
        var request = new List<string>();
        while (await reader.ReadLineAsync(cancellation) is { Length: > 0 } line)
            request.Add(line);
        await stream.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.0 {status}\r\nContent-Type: {contentType}\r\n\r\n"), cancellation);
        return new(stream, request);
    }

    /// <summary>Sends the pictures to one viewer, over and over, until it leaves.</summary>
    public async Task PlayAsync(IReadOnlyList<byte[]> jpegs, double rateHz, CancellationToken cancellation)
    {
        using var viewer = await AcceptAsync(cancellation);
        var started = TimeProvider.System.GetTimestamp();
        try
        {
            for (var sent = 0; ; sent++)
            {
                var wait = TimeSpan.FromSeconds(sent / rateHz) - TimeProvider.System.GetElapsedTime(started);
                await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, cancellation);
                await viewer.SendAsync(jpegs[sent % jpegs.Count], cancellation);
            }
        }
        catch (IOException)
        {
            // The viewer has hung up.
        }
    }

    public void Dispose() => listener.Dispose();

    internal sealed record Viewer(NetworkStream Stream, IReadOnlyList<string> Request) : IDisposable
    {
        public ValueTask SendAsync(byte[] jpeg, CancellationToken cancellation)
        {
            var header = Encoding.ASCII.GetBytes($"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {jpeg.Length}\r\n\r\n");
            return Stream.WriteAsync((byte[])[.. header, .. jpeg, .. "\r\n"u8], cancellation);
        }

        public void Dispose() => Stream.Dispose();
    }
}
