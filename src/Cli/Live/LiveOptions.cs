using System.CommandLine;
using System.Globalization;
using System.Net;
using VipLive.Formats;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The options that <c>serve</c> and <c>demo</c> share.</summary>
internal sealed class LiveOptions
{
    private readonly Option<int> grpcPort = Port("--grpc-port", "gRPC", ServerSettings.DefaultGrpcPort);
    private readonly Option<int> httpPort = Port("--http-port", "studio's HTTP", ServerSettings.DefaultHttpPort);
    private readonly Option<TrackingMethod> method = TakeJob.CreateMethodOption();
    private readonly Option<bool> noRepairs = TakeJob.CreateRepairsOption();
    private readonly Option<double?> seconds = CreateSecondsOption();

    public static Option<double?> CreateSecondsOption() => new("--seconds")
    {
        Description = "Stop after this many seconds.",
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
            if (!isNumber || !double.IsFinite(value) || value <= 0)
                result.AddError($"--seconds must be a number above 0, such as 10 or 2.5, not '{text}'.");
            return value;
        },
    };

    private readonly Option<string> record = new("--record")
    {
        Description = "Record the whole session into this file, which must not exist yet.",
        HelpName = "FILE",
    };

    private readonly Option<bool> recordVideo = new("--record-video")
    {
        Description = "Keep each camera's video beside every recording, so that refine can detect in it again.",
    };

    private readonly Option<string> recordings = new("--recordings")
    {
        Description = "The folder for the recordings that clients start.",
        HelpName = "DIR",
        DefaultValueFactory = _ => RecordingFolder.DefaultRoot,
    };

    private readonly AccessOptions access;

    public LiveOptions(Command command)
    {
        command.Add(grpcPort);
        command.Add(httpPort);
        command.Add(seconds);
        command.Add(method);
        command.Add(noRepairs);
        command.Add(record);
        command.Add(recordVideo);
        command.Add(recordings);
        access = new(command);
    }

    public LiveSettings Read(ParseResult parsed) => new(
        new()
        {
            Access = access.Read(parsed),
            GrpcPort = parsed.GetValue(grpcPort),
            HttpPort = parsed.GetValue(httpPort),
            Recordings = new(ReadPath(parsed, recordings)!),
        },
        parsed.GetValue(seconds) ?? double.PositiveInfinity,
        parsed.GetResult(method) is null ? null : parsed.GetValue(method),
        parsed.InvocationConfiguration.Output,
        ReadPath(parsed, record),
        parsed.GetValue(recordVideo),
        !parsed.GetValue(noRepairs));

    public static string? ReadPath(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is var path && path is not ""
            ? path
            : throw new InputException(default, $"{option.Name} is empty.", "Give a path.");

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

/// <param name="ChosenMethod">Null unless the user named one.</param>
/// <param name="RecordPath">The file to record the whole session into, if any.</param>
internal sealed record LiveSettings(
    ServerSettings Server,
    double DurationSeconds,
    TrackingMethod? ChosenMethod,
    TextWriter Output,
    string? RecordPath = null,
    bool RecordsVideo = false,
    bool Repairs = true);
