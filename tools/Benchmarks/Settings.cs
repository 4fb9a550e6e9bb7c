using System.CommandLine;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>Lets a benchmark vary the estimator's options.</summary>
internal static class Settings
{
    public static Option<string[]> Option { get; } = new("--set")
    {
        Description = "Change an option of the estimator. May be repeated; the options command lists them.",
        HelpName = "NAME=VALUE",
    };

    public static EstimatorOptions Of(ParseResult parsed, TrackingMethod method = TrackingMethod.Default) =>
        ((EstimatorOptions)method).With(parsed.GetValue(Option) ?? []);

    public static Command Command()
    {
        var command = new Command("options", "Lists the estimator's options with their values.");
        command.SetAction(_ =>
        {
            foreach (var (name, value) in ((EstimatorOptions)TrackingMethod.Default).Entries())
                Console.WriteLine(FormattableString.Invariant($"{name}={value}"));
        });
        return command;
    }
}
