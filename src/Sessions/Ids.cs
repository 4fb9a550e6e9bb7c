using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>The names that users give subjects, IMUs and cameras. They end up in tables, and a subject's names its result files.</summary>
internal static partial class Ids
{
    public static string Read(SettingsTable table, string example)
    {
        var setting = table.Require("id", $"\"{example}\"");
        var id = setting.Text().Trim();
        if (id.Length > Limits.IdCharacters)
            throw setting.Fault(Invariant($"An id may have at most {Limits.IdCharacters} characters."), "Shorten it.");
        if (id[0] is '=' or '+' or '-' or '@')
            throw setting.Fault($"A spreadsheet would run the id {Spelling.Quote(id)} as a formula.", "Start it with a letter or a digit.");
        return id;
    }

    /// <summary>Refuses ids that Windows or macOS would take for the same file name.</summary>
    public static void RequireDistinct(IEnumerable<(string Id, SourceLocation Location)> entries)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (id, location) in entries)
        {
            if (!seen.Add(id.Normalize(NormalizationForm.FormC)))
            {
                throw new InputException(
                    location, $"The id {Spelling.Quote(id)} is used twice.", "Make them differ by more than letter case.");
            }
        }
    }

    /// <summary>Whether every system takes this for the name of a file in the folder that it is joined to.</summary>
    public static bool IsFileName(string name) => !UnfitForFileName().IsMatch(name);

    /// <summary>Refuses subjects whose ids could not each name a file of their own, inside the result folder, on every system.</summary>
    public static void RequireFileNames(IReadOnlyList<SubjectSettings> subjects)
    {
        if (subjects.FirstOrDefault(subject => !IsFileName(subject.Id)) is { } unfit)
        {
            throw new InputException(
                unfit.Location,
                $"A subject's id names its result file, and {Spelling.Quote(unfit.Id)} is reserved or cannot be a file name.",
                "Choose another, without / \\ : * ? \" < > | and with no dot at either end.");
        }

        RequireDistinct(subjects.Select(subject => (subject.Id, subject.Location)));
    }

    [GeneratedRegex("""^$|[/\\:*?"<>|\p{Cc}]|^\.|[. ]$|(^|\.)assignments$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnfitForFileName();
}
