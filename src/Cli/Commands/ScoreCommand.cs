using System.CommandLine;
using VipLive.Formats;

namespace VipLive.Cli;

internal static class ScoreCommand
{
    public static Command Create()
    {
        var take = new Argument<string>("TAKE_FOLDER") { Description = "A folder with truth/<subject>.csv in it." };
        var result = new Argument<string>("RESULT_FOLDER") { Description = "The refined, live or smoothed folder of a result." };
        var command = new Command("score", "Compare a result with a take's truth, and print the errors as JSON.") { take, result };
        command.SetAction(parsed => parsed.InvocationConfiguration.Output.WriteLine(
            Scorer.ScoreFolder(parsed.GetRequiredValue(take), parsed.GetRequiredValue(result)).ToJson()));
        return command;
    }
}
