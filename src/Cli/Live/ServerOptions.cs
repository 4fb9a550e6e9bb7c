using System.CommandLine;
using System.Globalization;
using System.Net;
using VipLive.Formats;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The options of every command that serves: its ports, who is let in, and where clients record.</summary>
internal sealed class ServerOptions
{
    private readonly Option<int> grpcPort = Port("--grpc-port", "gRPC", ServerSettings.DefaultGrpcPort);
    private readonly Option<int> httpPort = Port("--http-port", "studio's HTTP", ServerSettings.DefaultHttpPort);

    private readonly Option<string> phoneListen = new("--phone-listen")
    {
        Description = "Where phones reach the camera page, once they are allowed to in the studio.",
        HelpName = "ADDRESS:PORT",
        DefaultValueFactory = _ => new ServerSettings().PhoneListen.ToString(),
    };

    private readonly Option<string> recordings = new("--recordings")
    {
        Description = "The folder for the recordings that clients start.",
        HelpName = "DIR",
    };

    private readonly AccessOptions access;

    /// <param name="recordingsFolder">Null for the one in the user's documents.</param>
    public ServerOptions(Command command, string? recordingsFolder = RecordingFolder.DefaultRoot)
    {
        if (recordingsFolder is null)
            recordings.Description += " Without it, VipLive in your documents.";
        else
            recordings.DefaultValueFactory = _ => recordingsFolder;
        foreach (var option in (Option[])[grpcPort, httpPort, phoneListen, recordings])
            command.Add(option);
        access = new(command);
    }

    /// <summary>Null if the option is absent. Port 0 is kept, and picks a free one.</summary>
    public static IPEndPoint? ReadSocket(ParseResult parsed, Option<string> option, int usualPort) =>
        parsed.GetValue(option) is not { } text ? null
        : DeviceTable.ParseListen(text, text.EndsWith(":0", StringComparison.Ordinal) ? 0 : usualPort)
            ?? throw new InputException(
                default,
                $"{option.Name} {Spelling.Quote(text)} is not an IP address and a port.",
                FormattableString.Invariant($"Write it as 0.0.0.0:{usualPort}."));

    public ServerSettings Read(ParseResult parsed) => new()
    {
        Access = access.Read(parsed),
        GrpcPort = parsed.GetValue(grpcPort),
        HttpPort = parsed.GetValue(httpPort),
        PhoneListen = ReadSocket(parsed, phoneListen, ServerSettings.DefaultPhonePort)!,
        Recordings = new(LiveOptions.ReadPath(parsed, recordings) ?? UserFolders.Recordings),
    };

    private static Option<int> Port(string name, string protocol, int defaultPort) => new(name)
    {
        Description = $"The {protocol} port. 0 picks a free one.",
        HelpName = "N",
        DefaultValueFactory = _ => defaultPort,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
                || port > IPEndPoint.MaxPort)
            {
                result.AddError($"{name} must be a whole number from 0 to {IPEndPoint.MaxPort}, not '{text}'.");
            }
            return port;
        },
    };
}
