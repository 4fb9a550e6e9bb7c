using System.CommandLine;
using System.Globalization;
using System.Net;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The options that <c>serve</c> and <c>demo</c> share.</summary>
internal sealed class LiveOptions
{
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

    private readonly ServerOptions server;

    public LiveOptions(Command command)
    {
        command.Add(seconds);
        command.Add(method);
        command.Add(noRepairs);
        command.Add(record);
        command.Add(recordVideo);
        server = new(command);
    }

    public LiveSettings Read(ParseResult parsed) => new(
        server.Read(parsed),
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
    bool Repairs = true)
{
    /// <summary>Takes the place of the session's own <c>[slimevr] listen</c>.</summary>
    public IPEndPoint? SlimeVRListen { get; init; }
}
