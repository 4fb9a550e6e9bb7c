using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VipLive.Server.Tests;

/// <summary>Decodes datagrams with liblo's oscdump. It would listen on every interface by UDP, so it is given a Unix socket.</summary>
internal static class OscDump
{
    /// <summary>Each message's address, its text argument if it has one, and its numbers.</summary>
    public static async Task<List<(string Address, string? Name, double[] Numbers)>> DecodeAsync(
        IEnumerable<byte[]> datagrams, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        var path = folder.Locate("osc");
        Tool.RequireLinux();
        using var process = Process.Start(new ProcessStartInfo("oscdump", ["-L", $"osc.unix://{path}"]) { RedirectStandardOutput = true })!;
        try
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(path) || process.HasExited, TimeSpan.FromMinutes(1)));
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
            EndPoint target = new UnixDomainSocketEndPoint(path);
            foreach (var datagram in datagrams.Append(Encoding.ASCII.GetBytes("/end\0\0\0\0,\0\0\0")))
                await socket.SendToAsync(datagram, target, cancellation);

            List<(string, string?, double[])> messages = [];
            while (await process.StandardOutput.ReadLineAsync(cancellation) is { } line
                && line.Split(' ') is [_, not "/end" and var address, var tags, .. var words])
            {
                var name = tags[0] == 's' ? words[0].Trim('"') : null;
                messages.Add((address, name,
                    [.. words.Skip(name is null ? 0 : 1).Select(word => double.Parse(word, CultureInfo.InvariantCulture))]));
            }

            return messages;
        }
        finally
        {
            process.Kill();
        }
    }
}
