using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace VipLive.Cli.Live;

/// <summary>The user's desktop: whether it started us, and its browser.</summary>
internal static class Desktop
{
    // Linux cuts a process's name at 15 characters. KDE starts programs through the user's systemd.
    private static readonly string[] Launchers =
    [
        "nautilus", "dolphin", "thunar", "Thunar", "nemo", "caja", "pcmanfm", "pcmanfm-qt",
        "gnome-shell", "plasmashell", "xfdesktop", "systemd",
    ];

    /// <summary>
    /// Whether the program was started by a double click. When in doubt it was not, since a script that runs
    /// <c>viplive</c> alone expects the list of commands, and would wait for ever.
    /// </summary>
    public static bool HasLaunchedUs()
    {
        var hasTerminal = !Console.IsInputRedirected && !Console.IsOutputRedirected;

        // Explorer gives a program a console of its own, while a shell shares its one.
        if (OperatingSystem.IsWindows())
            return hasTerminal && Environment.UserInteractive && GetConsoleProcessList([0], 1) == 1;

        // The Finder types the program's path into a new Terminal, which is in the home folder.
        if (OperatingSystem.IsMacOS())
        {
            return hasTerminal && Variable("TERM_PROGRAM") == "Apple_Terminal" && Variable("SHLVL") == "1"
                && Environment.CurrentDirectory == Variable("HOME");
        }

        return HasDisplay() && (Variable("GIO_LAUNCHED_DESKTOP_FILE_PID") == Environment.ProcessId.ToString(
            CultureInfo.InvariantCulture)
            || Launchers.Contains(ParentName()));
    }

    /// <summary>Returns whether a browser could be asked to.</summary>
    public static bool Open(string url)
    {
        // Without a display, xdg-open would start a text browser in our own terminal.
        if (OperatingSystem.IsLinux() && !HasDisplay() && Variable("BROWSER").Length == 0)
            return false;
        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";

    private static bool HasDisplay() => $"{Variable("DISPLAY")}{Variable("WAYLAND_DISPLAY")}".Length > 0;

    private static string ParentName()
    {
        try
        {
            var parent =
                File.ReadLines("/proc/self/status").First(line => line.StartsWith("PPid:", StringComparison.Ordinal));
            return File.ReadAllText($"/proc/{parent["PPid:".Length..].Trim()}/comm").Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern uint GetConsoleProcessList([Out] uint[] processIds, uint count);
}
