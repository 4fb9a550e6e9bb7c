namespace VipLive.Sessions;

/// <summary>Words for messages about what the user typed.</summary>
internal static class Spelling
{
    /// <summary>A remedy for an unknown word: the nearest known one, or else all of them.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known) =>
        Nearest(typed, known) is { } nearest ? $"Did you mean \"{nearest}\"?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>The known word that was probably meant, if any is near enough.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        if (typed.Length is 0 or > Limits.IdCharacters)
            return null;

        typed = typed.ToLowerInvariant();
        var ranked = known
            .Select(word => (Word: word, Edits: Edits(typed, word.ToLowerInvariant())))
            .Where(entry => entry.Edits <= Math.Max(1, typed.Length / 3) || SharesStem(typed, entry.Word))
            .OrderBy(entry => entry.Edits)
            .Take(2)
            .ToList();
        return ranked.Count == 1 || (ranked.Count == 2 && ranked[0].Edits < ranked[1].Edits) ? ranked[0].Word : null;
    }

    /// <summary>The user's text in quotes, shortened, and without characters that would steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > Limits.IdCharacters ? $"{text[..Limits.IdCharacters]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(character => char.IsControl(character) ? '?' : character))}\"";
    }

    // "height" and "height_cm" are both attempts at "height_m".
    private static bool SharesStem(string typed, string word) =>
        typed.Split('_')[0] is { Length: > 2 } stem and not ("left" or "right") && stem == word.Split('_')[0];

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours.</summary>
    private static int Edits(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var substituted = cost[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, substituted);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[from.Length, to.Length];
    }
}
