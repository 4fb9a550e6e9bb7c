using System.Net;
using System.Net.NetworkInformation;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The command line's part in the studio.</summary>
internal static class StudioSupport
{
    /// <summary>This same program, refining a recording with every export.</summary>
    public static IReadOnlyList<string> RefineCommand(string recordingPath, string folder) =>
        [.. ThisProgram.Command, "refine", recordingPath, "--out", folder, "--export", "all", "--humanoid"];

    public static void WriteAddresses(TextWriter output, LiveServer server, ServerAccess access)
    {
        var query = access.Token is { } token ? $"?token={Uri.EscapeDataString(token)}" : "";
        foreach (var address in Reachable(access.Address))
            output.WriteLine($"Studio  {server.HttpAddress.Scheme}://{new IPEndPoint(address, server.HttpAddress.Port)}/{query}");
        output.WriteLine($"gRPC    {server.GrpcAddress.Authority}  (viplive.v1.PoseService/StreamPoses)");
        if (!access.IsLoopback && access.Certificates is null)
            output.WriteLine("warning: Without --tls-cert, others on this network can read the token and all that is sent.");
    }

    /// <summary>A calibration belongs to the sensors as they were worn, so it must not be taken up after they have been moved.</summary>
    public static void SetCalibrationAside(Session session, TextWriter output)
    {
        if (session.Calibration.File is not { } file || !File.Exists(file))
            return;
        File.Move(file, $"{file}.old", overwrite: true);
        output.WriteLine($"The saved calibration no longer fits the session file, and is set aside as {file}.old");
    }

    /// <summary>Nobody can open "all addresses" in a browser, so that one is spelled out.</summary>
    private static IEnumerable<IPAddress> Reachable(IPAddress listened) =>
        listened.Equals(IPAddress.Any) || listened.Equals(IPAddress.IPv6Any)
        ? NetworkInterface.GetAllNetworkInterfaces().Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
            .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses).Select(unicast => unicast.Address)
            .Where(address => address.AddressFamily == listened.AddressFamily && !address.IsIPv6LinkLocal)
        : [listened];
}
