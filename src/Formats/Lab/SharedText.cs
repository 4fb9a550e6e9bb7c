using System.Text.RegularExpressions;

namespace VipLive.Formats;

/// <summary>
/// Messages for a page that is passed on. Folders name people and machines, so only files' names stay.
/// </summary>
internal static partial class SharedText
{
    /// <param name="knownPath">A path near those in the message, whose folders are found whatever their names.</param>
    public static string WithoutFolders(string message, string? knownPath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(knownPath ?? "session"));
        for (; Path.GetDirectoryName(folder) is { } parent; folder = parent)
            message = Regex.Replace(message, $@"(?<![\w.]){Regex.Escape(folder!)}[\\/]", "");
        return RootedFolders().Replace(message, "");
    }

    // A root at the start of a word, and then folders. These may hold spaces, but not after a file's extension.
    [GeneratedRegex("""
        (?<=^|[\s"'(‘“]) (?:[A-Za-z]:[\\/] | \\\\ | /)
        (?: (?!\s) (?: (?!\.[A-Za-z]\w*\W?\s) [^\\/:"] )+ (?<!\s) [\\/] )*
        (?=[^\s\\/])
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex RootedFolders();
}
