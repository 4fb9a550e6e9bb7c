using VipLive.Cli;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Logging;

ConsoleText.UseUnicode();
using var log = ProcessLog.Start(() => UserCache.LogFolder, TimeProvider.System);
using var interruption = new Interruption(TimeProvider.System);
interruption.Listen();
return await (args.Length == 0 && Desktop.HasLaunchedUs() ? StudioCommand.LaunchAsync(RunAsync) : RunAsync(args));

Task<int> RunAsync(string[] arguments) =>
    Application.RunAsync(arguments, Console.Out, Console.Error, log, interruption.Token);

// ASP.NET Core's generator makes this class public unless its access is stated.
internal sealed partial class Program;
