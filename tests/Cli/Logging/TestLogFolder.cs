using System.Runtime.CompilerServices;
using VipLive.Formats;

namespace VipLive.Cli.Tests.Logging;

/// <summary>Every program that a test starts inherits this folder, so none logs into the user's own.</summary>
internal static class TestLogFolder
{
    [ModuleInitializer]
    public static void Choose()
    {
        // As a start-up hook this assembly runs inside an installed tool, which has inherited the folder already.
        if (Environment.GetEnvironmentVariable(UserCache.LogVariable) is null or "")
            Environment.SetEnvironmentVariable(UserCache.LogVariable, Path.Combine(AppContext.BaseDirectory, "logs"));
    }
}
