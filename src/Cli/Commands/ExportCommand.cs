using System.CommandLine;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class ExportCommand
{
    private const string Humanoid = "--humanoid";

    public static Command Create()
    {
        var result =
            new Argument<string>("RESULT_DIR") { Description = "The --out folder of refine or track, or one folder or CSV in it." };
        var formats = CreateFormatsOption("--format", "The formats to write");
        formats.Required = true;
        var fixedLengths = new Option<bool>("--fixed-lengths") { Description = "Hold a live result's bone lengths at their means." };
        var command = new Command("export", "Write a result in other tools' formats, beside its CSV.")
        {
            result,
            formats,
            fixedLengths,
            CreateHumanoidOption(),
        };
        command.SetAction((parsed, cancellation) =>
        {
            var report = new Report(parsed.InvocationConfiguration.Output);
            var path = parsed.GetRequiredValue(result);
            var chosen = parsed.GetRequiredValue(formats);
            var rig = RigOf(parsed, parsed.GetValue(fixedLengths) ? ExportRig.FixedLengths : ExportRig.AsSolved);
            foreach (var line in Exporter.Export(path, chosen, rig, cancellation))
                report.Line(line);
            return Task.CompletedTask;
        });
        return command;
    }

    public static Option<bool> CreateHumanoidOption() => new(Humanoid)
    {
        Description = "For retargeting: name the bones of BVH and GLB as Unity and VRM do, and fix their lengths.",
    };

    public static ExportRig RigOf(ParseResult parsed, ExportRig otherwise) =>
        parsed.GetValue<bool>(Humanoid) ? ExportRig.Humanoid : otherwise;

    public static Option<ExportFormat[]> CreateFormatsOption(string name, string purpose) => new(name)
    {
        Description = $"{purpose}, with commas between: {string.Join(", ", ExportFormat.Words)}; or all. "
            + "The last two are OpenSim models, which all leaves out.",
        HelpName = "LIST",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            try
            {
                return [.. ExportFormat.ParseList(string.Join(',', result.Tokens.Select(token => token.Value)))];
            }
            catch (InputException fault)
            {
                result.AddError(fault.Message);
                return [];
            }
        },
    };
}
