using System.CommandLine;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>The arguments that the commands which work through a whole take have in common.</summary>
internal static class TakeOptions
{
    private static readonly OrderedDictionary<string, TrackingMethod> Methods = new(StringComparer.OrdinalIgnoreCase)
    {
        ["default"] = TrackingMethod.Default,
        ["inertial-tracker"] = TrackingMethod.InertialTracker,
        ["sop"] = TrackingMethod.InertialTracker,
        ["sip"] = TrackingMethod.SparseInertialPoser,
        ["vip"] = TrackingMethod.VideoInertialPoser,
    };

    public static Argument<string> Input() => new("INPUT") { Description = "A session file." };

    public static Option<string> Output(string description) => new("--out") { Description = description, HelpName = "DIR", Required = true };

    public static Option<TrackingMethod> Method() => new("--method")
    {
        Description = "Which factors to use: all of them (default), or those of a published baseline.",
        HelpName = string.Join('|', Methods.Keys),
        CustomParser = result =>
        {
            var typed = result.Tokens[0].Value;
            if (!Methods.TryGetValue(typed, out var method))
                result.AddError($"There is no method {Spelling.Quote(typed)}. {Spelling.Suggest(typed, Methods.Keys)}");
            return method;
        },
    };
}
