using System.IO.Pipes;
using System.Net.Sockets;

namespace VipLive.Acquisition;

/// <summary>Takes connections from programs on this computer: by a named pipe on Windows, else a Unix socket.</summary>
internal abstract class LocalListener : IDisposable
{
    // A peer that stalls then holds up the writer after a few writes, instead of coming back to a backlog.
    private const int SendBufferBytes = 2048;

    /// <summary>Null if another program listens there.</summary>
    /// <exception cref="DeviceException">The name cannot be had for another reason.</exception>
    public static LocalListener? TryOpen(string path)
    {
        try
        {
            return OperatingSystem.IsWindows() ? Pipe.TryCreate(path) : UnixSocket.TryBind(path);
        }
        catch (Exception error)
            when (error is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException(
                $"Cannot listen at {path} ({error.Message}). Give a short path in a folder that you may write to.",
                error);
        }
    }

    /// <summary>Whether a program listens on a Unix socket. Its file alone may be one that a crash has left.</summary>
    public static bool IsServed(string path)
    {
        if (!File.Exists(path))
            return false;

        using var probe = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        probe.Blocking = false;
        try
        {
            probe.Connect(new UnixDomainSocketEndPoint(path));
            return true;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode == SocketError.WouldBlock;
        }
    }

    public abstract Task<Stream> AcceptAsync(CancellationToken cancellation);

    public abstract void Dispose();

    /// <summary>Closing the socket removes its file.</summary>
    private sealed class UnixSocket(Socket socket) : LocalListener
    {
        public static UnixSocket? TryBind(string path)
        {
            if (IsServed(path))
                return null;

            if (IsOrdinaryFile(path))
                throw new DeviceException($"{path} is a file, not a socket. Move it, or give another path.");

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Delete(path);
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                socket.Bind(new UnixDomainSocketEndPoint(path));
                socket.Listen();
                return new(socket);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        }

        public override async Task<Stream> AcceptAsync(CancellationToken cancellation)
        {
            var peer = await socket.AcceptAsync(cancellation);
            peer.SendBufferSize = SendBufferBytes;
            return new NetworkStream(peer, ownsSocket: true);
        }

        public override void Dispose() => socket.Dispose();

        /// <summary>.NET does not tell a file's type, but a socket cannot be opened.</summary>
        private static bool IsOrdinaryFile(string path)
        {
            try
            {
                File.OpenHandle(path, share: FileShare.ReadWrite).Dispose();
                return true;
            }
            catch (IOException)
            {
                return File.Exists(path) && new FileInfo(path).Length > 0;
            }
        }
    }

    /// <summary>One instance always waits, which keeps the name ours.</summary>
    private sealed class Pipe(string name, NamedPipeServerStream waiting) : LocalListener
    {
        private const string Prefix = @"\\.\pipe\";
        private const int ReceiveBufferBytes = 16384;

        public static Pipe? TryCreate(string path)
        {
            var name = path.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? path[Prefix.Length..] : path;
            try
            {
                return new(name, Instance(name, PipeOptions.FirstPipeInstance));
            }
            catch (Exception error) when (error is UnauthorizedAccessException or IOException)
            {
                return null;
            }
        }

        public override async Task<Stream> AcceptAsync(CancellationToken cancellation)
        {
            await waiting.WaitForConnectionAsync(cancellation);
            var connected = waiting;
            waiting = Instance(name, PipeOptions.None);
            return connected;
        }

        public override void Dispose() => waiting.Dispose();

        private static NamedPipeServerStream Instance(string name, PipeOptions options) => new(
            name,
            PipeDirection.InOut,
            NamedPipeServerStream.MaxAllowedServerInstances,
            PipeTransmissionMode.Byte,
            PipeOptions.Asynchronous | options,
            ReceiveBufferBytes,
            SendBufferBytes);
    }
}
