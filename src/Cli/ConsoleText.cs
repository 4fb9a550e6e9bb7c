using System.Text;
using VipLive.Server;

namespace VipLive.Cli;

internal static class ConsoleText
{
    /// <summary>Windows would write in a code page of 256 characters, and lose the rest of a name or a path.</summary>
    public static void UseUnicode()
    {
        // Unlike UTF-8, this leaves the console's code page as it is for whatever runs after us.
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Encoding.Unicode;
        else if (!RefinementProcess.IsSupervised)
            return;

        if (Console.IsOutputRedirected)
            Console.SetOut(Utf8(Console.OpenStandardOutput()));
        if (Console.IsErrorRedirected)
            Console.SetError(Utf8(Console.OpenStandardError()));
    }

    private static StreamWriter Utf8(Stream stream) => new(stream) { AutoFlush = true };
}
