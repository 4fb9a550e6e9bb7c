using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads the athlete, the visit and the activity out of the names that labs give their folders and files.
/// </summary>
internal static partial class NameWords
{
    /// <summary>The id of a subject whom nothing names.</summary>
    public const string Anybody = "subject";

    private static readonly HashSet<string> Fillers = Set(
        "trial trials take test rec recording recordings session data raw export exports imu imus sensor sensors "
            + "csv txt xsens mt mtw dot movella orientations");

    private static readonly HashSet<string> Visits = Set(
        "visit v day d week wk w month t ses baseline pre post mid follow followup up retest op before after");

    private static readonly HashSet<string> Groups = Set(
        "group control controls patients athletes subjects participants players team men women male female "
            + "healthy injured");

    private static readonly HashSet<string> People = Set("s p sub subj subject participant athlete patient player id");

    /// <summary>With trial 2 before trial 10.</summary>
    public static IComparer<string> Order { get; } = Comparer<string>.Create((one, other) =>
        string.Compare(Padded(one), Padded(other), StringComparison.OrdinalIgnoreCase) is not 0 and var order
            ? order
            : string.CompareOrdinal(one, other));

    /// <summary>In lower case, split at punctuation and at capitals. A word keeps the number that follows it.</summary>
    public static List<string> Of(string name) =>
        [.. Word().Matches(name.Normalize()).Select(word => word.Value.ToLowerInvariant())];

    public static string Letters(string word) => word.TrimEnd("0123456789".ToCharArray());

    /// <summary>Whether a name says nothing of its own, as <c>session</c> or <c>imu_data</c> do.</summary>
    public static bool IsFiller(string name) => Of(name) is { Count: > 0 } words && words.TrueForAll(Fillers.Contains);

    /// <summary>Whether a path has an id as one of its names, or as whole words in one.</summary>
    public static bool Mentions(string path, string id)
    {
        var words = Of(id);
        return path.Split('/').Any(name => name.Equals(id, StringComparison.OrdinalIgnoreCase)
            || (words.Count > 0 && Of(name).ToArray().AsSpan().IndexOf([.. words]) >= 0));
    }

    /// <summary>
    /// The first folder that is no visit or group, or a code such as S02. Null if the names do not tell.
    /// </summary>
    public static string? Athlete(Trial trial)
    {
        var names = trial.Title.Split('/');
        bool IsPlain(string word) =>
            Letters(word) is var letters && (letters == "" || Fillers.Contains(letters) || Visits.Contains(letters)
                || Groups.Contains(letters) || (letters.Length == 1 && word == letters));
        static bool IsNumber(string name) => name.Length <= 4 && name.All(char.IsAsciiDigit) && !Year().IsMatch(name);
        return names.SkipLast(1).FirstOrDefault(name =>
                IsNumber(name) || (!Of(name).TrueForAll(IsPlain) && !StaticTrials.IsNamedSo(name)))
            ?? new[] { names[^1], trial.Stem }
                .Select(name => Code().Match(name))
                .FirstOrDefault(code => People.Contains(code.Groups[1].Value.ToLowerInvariant()))?.Value;
    }

    /// <summary>An athlete's name, made fit to be a subject's id.</summary>
    public static string IdOf(string? athlete) =>
        DraftText.Id(Unfit().Replace(athlete ?? Anybody, "_"), []).Trim('.', ' ') is var id && Ids.IsFileName(id)
            ? id
            : Anybody;

    /// <summary>The folders above a trial, without the athlete's.</summary>
    public static string Visit(Trial trial, string athlete)
    {
        var names = trial.Title.Split('/');
        var own = Of(athlete);
        return string.Join('/', names[..Math.Max(0, ActivityPlace(names, athlete))]
            .Where(name => name != athlete && !Of(name).SequenceEqual(own)));
    }

    /// <summary>Visits by their names, but with a baseline first, and "pre" before "post".</summary>
    public static IEnumerable<string> InTime(IEnumerable<string> visits) => visits
        .OrderBy(visit => Of(visit).Select(Letters).Sum(word => word switch
        {
            "baseline" => -2,
            "pre" or "before" or "pretest" or "preop" => -1,
            "post" or "after" or "posttest" or "postop" or "retest" => 1,
            "follow" or "followup" => 2,
            _ => 0,
        }))
        .ThenBy(visit => visit, Order);

    /// <summary>A trial's name without its numbers, so that <c>Walk-1</c> and <c>walk02</c> are one activity.</summary>
    public static string Activity(Trial trial, string athlete)
    {
        var names = trial.Title.Split('/');
        return Telling(names[ActivityPlace(names, athlete)], athlete) is { Length: > 0 } told
            ? told
            : Telling(trial.Stem, athlete);
    }

    // In anna/day1/walk/trial3 the activity is a folder, and in anna/day1/trial3 it has no name.
    private static int ActivityPlace(string[] names, string athlete) =>
        names is [.., var folder, var last] && Telling(last, athlete) == "" && Telling(folder, athlete) != ""
            ? names.Length - 2
            : names.Length - 1;

    private static string Telling(string name, string athlete) => string.Join(' ', Of(Serial().Replace(name, " "))
        .Except(Of(athlete))
        .Select(Letters)
        .Where(word => word != "" && !Fillers.Contains(word) && !Visits.Contains(word)));

    private static string Padded(string? name) => Digits().Replace(name ?? "", digits => digits.Value.PadLeft(20, '0'));

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    [GeneratedRegex(@"(\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+)[0-9]*|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex("^([A-Za-z]+)[-_ ]?[0-9]+")]
    private static partial Regex Code();

    [GeneratedRegex("(?<![A-Za-z0-9])(?=[A-F]*[0-9])[0-9A-F]{8,}(?![A-Za-z0-9])")]
    private static partial Regex Serial();

    [GeneratedRegex("""[\\:*?"<>|]""")]
    private static partial Regex Unfit();

    [GeneratedRegex("^20[0-9][0-9]$")]
    private static partial Regex Year();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
