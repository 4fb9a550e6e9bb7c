using System.Text;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A session file as it is being written, with a comment beside each value that needs one.</summary>
internal sealed class DraftText
{
    private const int CommentColumn = 28;

    private readonly StringBuilder text = new();

    /// <summary>The key of each value that is left for the user.</summary>
    public List<string> BlankKeys { get; } = [];

    /// <summary>A name from the disk, made fit to be an id and different from those taken, which it joins.</summary>
    public static string Id(string name, HashSet<string> taken)
    {
        var plain = OneLine(name[Math.Max(0, name.Length - Limits.IdCharacters + 4)..])
            .TrimStart('=', '+', '-', '@', '?', ' ')
            .TrimEnd();
        var id = plain = plain.Length > 0 ? plain : "unnamed";
        for (var number = 2; !taken.Add(id.ToUpperInvariant()); number++)
            id = FormattableString.Invariant($"{plain}-{number}");
        return id;
    }

    /// <summary>Without the characters that would end a comment or steer a terminal.</summary>
    public static string OneLine(string words) =>
        string.Concat(words.Select(character => char.IsControl(character) ? '_' : character));

    public void Comment(string words) => text.Append("# ").Append(OneLine(words)).Append('\n');

    public void Table(string header) => text.Append('\n').Append(header).Append('\n');

    public void Text(string key, string value, string comment = "") =>
        Line(key, TomlFile.Quote(OneLine(value)), comment);

    public void List(string key, IEnumerable<string> values, string comment) =>
        Line(key, $"[{string.Join(", ", values.Select(value => TomlFile.Quote(OneLine(value))))}]", comment);

    /// <summary>A table of texts, on one line.</summary>
    public void Inline(string key, IEnumerable<(string Key, string Value)> pairs)
    {
        var entries = pairs.Select(pair => $"{pair.Key} = {TomlFile.Quote(OneLine(pair.Value))}");
        Line(key, $"{{ {string.Join(", ", entries)} }}", "");
    }

    public void Number(string key, double value, string comment = "") =>
        Line(key, FormattableString.Invariant($"{value:0.###}"), comment);

    /// <param name="wanted">What to put there, as a sentence.</param>
    public void Blank(string key, string wanted)
    {
        Text(key, Blanks.Mark, $"FILL IN: {wanted}");
        BlankKeys.Add(key);
    }

    /// <summary>A line that is left out, for a key that tracking can do without.</summary>
    public void Hint(string key, string wanted) => Comment($"{key} is found from the motion. If you know it: {wanted}");

    public override string ToString() => text.ToString();

    private void Line(string key, string value, string comment)
    {
        var setting = $"{key} = {value}";
        text.Append(comment.Length == 0 ? setting : $"{setting.PadRight(CommentColumn)} # {OneLine(comment)}")
            .Append('\n');
    }
}
