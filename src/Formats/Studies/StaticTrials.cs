using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Finds the static trials of a study by their names, and the trials that each calibrates.</summary>
internal static class StaticTrials
{
    private static readonly string[] Beginnings =
        ["static", "statik", "statisch", "statiq", "estatic", "estátic", "calib", "kalib"];
    private static readonly string[] Words = ["cal", "tpose", "npose", "placement", "neutral"];

    // These also begin other names, such as "standing long jump".
    private static readonly string[] LastWords = ["stand", "standing", "stance", "pose"];

    private static readonly string[] Qualifiers = ["", "t", "n", "quiet", "upright", "still", "trial"];

    public static bool IsNamedSo(string name) => PlaceOfWord(NameWords.Of(name)) is not null;

    /// <summary>Each static trial that calibrates others, with those.</summary>
    /// <param name="trials">
    /// In the order of their names, each with its session and the patterns of its static key.
    /// </param>
    public static List<(Trial Static, List<Trial> Others)> Group(
        IReadOnlyList<(Trial Trial, Session Session, IReadOnlyList<string>? Patterns)> trials)
    {
        var marked = trials
            .Where(each => CanShare(each.Trial, each.Session))
            .Select(each => (each.Trial, each.Session, Mark: MarkOf(each.Trial, each.Patterns)))
            .ToList();
        var statics = marked.FindAll(each => each.Mark is not null);
        return
        [
            .. from other in marked
               where other.Mark is null
               let chosen = (
                   from candidate in statics
                   let likeness = candidate.Mark!.Likeness(other.Trial)
                   where likeness is not null && IsSameWearer(candidate.Session, other.Session)
                   let isEarlier = NameWords.Order.Compare(candidate.Trial.Name, other.Trial.Name) < 0
                   orderby candidate.Mark!.Scope.Length, likeness, isEarlier
                   select candidate.Trial).LastOrDefault()
               where chosen is not null
               group other.Trial by chosen into wearing
               select (wearing.Key, wearing.ToList()),
        ];
    }

    /// <summary>A recording, a headset and a saved calibration each bring a calibration of their own.</summary>
    private static bool CanShare(Trial trial, Session session) => trial.Kind != TrialKind.Recording
        && session is { Subjects.Count: 1, Trackers.Count: 0, Calibration.Saved: null }
        && HeldPose.Worn(session, 0).Count > 0;

    private static bool IsSameWearer(Session one, Session other)
    {
        static IEnumerable<Body.Segment> Segments(Session session) =>
            HeldPose.Worn(session, 0).Select(imu => session.Imus[imu].Segment);
        return one.Subjects[0].Id.Equals(other.Subjects[0].Id, StringComparison.OrdinalIgnoreCase)
            && one.Subjects[0].HeightMeters == other.Subjects[0].HeightMeters
            && 2 * Segments(other).Intersect(Segments(one)).Count() > Segments(other).Count();
    }

    /// <summary>Null unless the trial's own name, that of its files or that of its folder calls it static.</summary>
    private static Mark? MarkOf(Trial trial, IReadOnlyList<string>? patterns)
    {
        var names = trial.Title.Split('/');
        var last = names.Length - 1;
        var above = Math.Max(0, last - 1);
        foreach (var (name, depth) in new[] { (names[last], last), (trial.Stem, last), (names[above], above) })
        {
            var words = NameWords.Of(name);
            var place = patterns is null ? PlaceOfWord(words)
                : patterns.Any(pattern => FilePattern.Fits(pattern, name)) ? 0
                : null;
            if (place is not { } before)
                continue;
            return new(
                string.Concat(names[..depth].Select(folder => folder + "/")),
                [.. words[..before].Where(word => !Qualifiers.Contains(NameWords.Letters(word)))],
                [.. words[..before], .. NameWords.Of(string.Join('/', names[depth..]))
                    .Where(word => char.IsLetter(word[0]))]);
        }

        return null;
    }

    private static int? PlaceOfWord(List<string> words)
    {
        var letters = words.ConvertAll(NameWords.Letters);
        var place = letters.FindIndex(word =>
            Words.Contains(word) || Beginnings.Any(beginning => word.StartsWith(beginning, StringComparison.Ordinal)));
        var last = letters.FindLastIndex(word => !Qualifiers.Contains(word));
        return place >= 0 ? place : last >= 0 && LastWords.Contains(letters[last]) ? last : null;
    }

    /// <param name="Scope">The folder whose trials it may calibrate, ending in <c>/</c> unless it is the study.</param>
    /// <param name="Required">
    /// The words before "static", which the others must have too: <c>anna_static</c> is not for <c>ben_walk</c>, and
    /// <c>sit_to_stand</c> is for nothing.
    /// </param>
    /// <param name="Telling">The words that choose between several static trials.</param>
    private sealed record Mark(string Scope, string[] Required, string[] Telling)
    {
        /// <summary>How many words they share. Null if it is not for this trial.</summary>
        public int? Likeness(Trial trial)
        {
            if (!trial.Title.StartsWith(Scope, StringComparison.Ordinal))
                return null;
            var words = NameWords.Of($"{trial.Title[Scope.Length..]}/{trial.Stem}");
            return Required.All(words.Contains) ? Telling.Intersect(words).Count() : null;
        }
    }
}
