using System.Text.RegularExpressions;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>A folder of sensor files that was dropped on the studio, and the session file in it.</summary>
internal static partial class ImportedFolder
{
    public const string Extension = ".import";

    private const string SessionName = "session.toml";

    public static bool IsOne(string takePath) => takePath.EndsWith(Extension, StringComparison.Ordinal);

    /// <summary>What <c>refine</c> is given for a take of either kind.</summary>
    public static string InputOf(string takePath) => IsOne(takePath) ? Path.Combine(takePath, SessionName) : takePath;

    public static long SizeBytes(string folder) =>
        new DirectoryInfo(folder).EnumerateFiles("*", RecordingResults.Listing).Sum(file => file.Length);

    /// <summary>Drafts a session file, as <c>init</c> does, unless the folder came with one.</summary>
    public static void Prepare(string folder)
    {
        var path = Path.Combine(folder, SessionName);
        if (!File.Exists(path))
            File.WriteAllText(path, SessionDraft.Make(folder, _ => null).Text);
        RequireSelfContained(TextFile.ReadAll(path));
    }

    /// <summary>Those that are open, and those that have been answered here.</summary>
    public static List<V1.Blank> BlanksOf(string takePath)
    {
        List<V1.Blank> blanks = [];
        var ownerId = "";
        foreach (var (index, line) in TextFile.ReadAll(InputOf(takePath)).Split('\n').Index())
        {
            if (IdLine().Match(line) is { Success: true } id)
                ownerId = id.Groups["id"].Value;
            if (BlankLine().Match(line) is not { Success: true } blank)
                continue;
            var value = blank.Groups["value"].Value.Trim('"');
            blanks.Add(new()
            {
                Line = (uint)index + 1,
                Key = blank.Groups["key"].Value,
                OwnerId = ownerId,
                Message = blank.Groups["wanted"].Value.Trim(),
                Value = value == Blanks.Mark ? "" : value,
            });
        }

        return blanks;
    }

    /// <summary>The draft's comment stays beside each answer, so that it can be answered again.</summary>
    public static void Answer(string takePath, IEnumerable<V1.Blank> answers) =>
        EditedFile.Change(InputOf(takePath), text =>
        {
            var lines = text.Split('\n');
            foreach (var answer in answers)
            {
                var index = (int)Math.Min(answer.Line, int.MaxValue) - 1;
                var blank = BlankLine().Match(lines.ElementAtOrDefault(index) ?? "");
                if (!blank.Success || blank.Groups["key"].Value != answer.Key
                    || !PlainAnswer().IsMatch(answer.Value.Trim()))
                {
                    throw new InputException(
                        default,
                        $"{Spelling.Quote(answer.Value)} is no answer for {Spelling.Quote(answer.Key)}.",
                        "Give a word or a number, as the note beside it says.");
                }

                var old = blank.Groups["value"];
                var value = AsToml(answer.Value.Trim());
                lines[index] = lines[index].Remove(old.Index, old.Length).Insert(old.Index, value);
            }

            var answered = string.Join('\n', lines);
            RequireSelfContained(answered);
            return answered;
        });

    private static string AsToml(string answer) => answer.StartsWith('[') ? answer
        : CsvTable.TryParseNumber(answer.Replace(',', '.'), out var number) ? FormattableString.Invariant($"{number}")
        : TomlFile.Quote(answer);

    /// <summary>Whoever may upload must not thereby read this computer's other files, not even in a message.</summary>
    private static void RequireSelfContained(string sessionText)
    {
        static bool LeadsOut(string text) => text.Replace('\\', '/') is var path
            && (path.StartsWith('/') || path is [_, ':', ..] || path.Split('/').Any(part => part.Trim() == ".."));
        var settings = TomlFile.Parse(sessionText, SessionName).Leaves();
        if (settings.FirstOrDefault(setting => setting.Value is string text && LeadsOut(text)) is { } outside)
        {
            throw outside.Fault(
                $"{outside.Key} names a file outside the dropped folder.", "Move it in, and correct this line.");
        }
    }

    [GeneratedRegex("""^id = "(?<id>[^"]*)""")]
    private static partial Regex IdLine();

    [GeneratedRegex(@"^(?<key>[\w.]+) = (?<value>[^#]*[^#\s]) +# FILL IN: (?<wanted>.*)")]
    private static partial Regex BlankLine();

    [GeneratedRegex(@"\A([\w+.,\- ]{1,64}|\[[0-9+.,\- ]{1,200}\])\z")]
    private static partial Regex PlainAnswer();
}
