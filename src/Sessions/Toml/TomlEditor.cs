using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace VipLive.Sessions;

/// <summary>
/// Changes the entries of a valid TOML file's lists of tables, whether they are written as <c>[[name]]</c> or inline.
/// Only the characters that must change do, so comments, order and line ends stay. Values are given as TOML text.
/// </summary>
internal sealed class TomlEditor(string text)
{
    private readonly string newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";

    public string Text { get; private set; } = text;

    /// <summary>A value as it is written. Null if the key is absent.</summary>
    public string? Get(string list, int index, string key) =>
        Entries(list)[index].Pairs.Find(pair => pair.Key == key) is { } found
            ? Text[found.ValueStart..found.End]
            : null;

    /// <param name="value">Null removes the key.</param>
    public void Set(string list, int index, string key, string? value)
    {
        var entry = Entries(list)[index];
        if (entry.Pairs.Find(pair => pair.Key == key) is { } old)
        {
            var isLastInline = entry.IsInline && old == entry.Pairs[^1];
            if (value is not null)
                Splice(old.ValueStart, old.End, value);
            else
                Erase(old.Start, entry.IsInline ? PastComma(old.End) : old.End, takesCommaBefore: isLastInline);
        }
        else if (value is not null)
        {
            var place = entry.IsInline ? entry.Pairs[^1].End : LineEnd(entry.End);
            Splice(place, place, $"{(entry.IsInline ? ", " : newLine)}{key} = {value}");
        }
    }

    /// <summary>Adds an entry after the list's last. Pairs without a value are left out.</summary>
    public void Add(string list, params IEnumerable<(string Key, string? Value)> pairs)
    {
        var lines = pairs.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key} = {pair.Value}");
        var last = Entries(list).LastOrDefault();
        if (InlineList(Parse(), list) is { } inline)
        {
            var after = last?.End ?? End(inline.OpenBracket!);
            Splice(after, after, $"{(last is null ? "" : ", ")}{{ {string.Join(", ", lines)} }}");
            return;
        }

        // Comments right below an entry are about that entry.
        var place = last is null ? Text.TrimEnd().Length : LineEnd(last.End);
        while (Text.AsSpan(place).StartsWith($"{newLine}#"))
            place = LineEnd(place + newLine.Length);
        Splice(place, place, string.Join(newLine, ["", "", $"[[{list}]]", .. lines]));
    }

    /// <summary>The entry's comments stay.</summary>
    public void Remove(string list, int index)
    {
        var entry = Entries(list)[index];
        if (entry.IsInline)
        {
            Erase(entry.Start, PastComma(entry.End));
            return;
        }

        foreach (var pair in Enumerable.Reverse(entry.Pairs))
            Erase(pair.Start, pair.End);
        var gap = Erase(entry.Start, entry.HeaderEnd);
        var isBetweenBlanks = Text.AsSpan(0, gap).EndsWith(newLine + newLine)
            && (gap == Text.Length || Text.AsSpan(gap).StartsWith(newLine));
        if (isBetweenBlanks)
            Splice(gap - newLine.Length, gap, "");
    }

    private static string NameOf(KeySyntax? key) => string.Join('.', TomlFile.Parts(key!)).ToLowerInvariant();

    private static int Start(SyntaxNode node) => Tokens(node).First().Span.Start.Offset;

    private static int End(SyntaxNode node) => Tokens(node).Last().Span.End.Offset + 1;

    private static IEnumerable<SyntaxToken> Tokens(SyntaxNode? node) => node is SyntaxToken token
        ? [token]
        : Enumerable.Range(0, node?.ChildrenCount ?? 0).SelectMany(child => Tokens(node!.GetChild(child)));

    private static ArraySyntax? InlineList(DocumentSyntax document, string list) =>
        document.KeyValues.FirstOrDefault(pair => NameOf(pair.Key) == list)?.Value as ArraySyntax;

    private static List<Pair> PairsOf(IEnumerable<KeyValueSyntax> pairs) =>
        [.. pairs.Select(pair => new Pair(NameOf(pair.Key), Start(pair.Key!), Start(pair.Value!), End(pair.Value!)))];

    private DocumentSyntax Parse() => SyntaxParser.Parse(Text, "", validate: false);

    private List<Entry> Entries(string list)
    {
        var document = Parse();
        if (InlineList(document, list) is { } inline)
        {
            return [.. inline.Items.Select(item => (InlineTableSyntax)item.Value!).Select(table =>
                new Entry(true, Start(table), End(table), PairsOf(table.Items.Select(item => item.KeyValue!))))];
        }

        return [.. document.Tables.Where(table => NameOf(table.Name) == list)
            .Select(
                table => new Entry(false, Start(table.OpenBracket!), End(table.CloseBracket!), PairsOf(table.Items)))];
    }

    private int LineEnd(int place) =>
        Text.AsSpan(place).IndexOfAny('\r', '\n') is >= 0 and var rest ? place + rest : Text.Length;

    private int PastComma(int place) =>
        Text.AsSpan(place).TrimStart() is [',', ..] rest ? Text.Length - rest.Length + 1 : place;

    /// <summary>Takes the line along if nothing else is on it. Returns where the gap is.</summary>
    /// <param name="takesCommaBefore">An inline table may not end with one.</param>
    private int Erase(int start, int end, bool takesCommaBefore = false)
    {
        if (takesCommaBefore && Text.AsSpan(0, start).TrimEnd() is [.., ','] before)
            start = before.Length - 1;
        else
            end = Text.Length - Text.AsSpan(end).TrimStart(" \t").Length;
        var lineStart = Text.AsSpan(0, start).LastIndexOf('\n') + 1;
        if (Text.AsSpan(lineStart..start).IsWhiteSpace() && end == LineEnd(end))
        {
            start = lineStart;
            end = Text.IndexOf('\n', end) is >= 0 and var feed ? feed + 1 : Text.Length;
        }

        Splice(start, end, "");
        return start;
    }

    private void Splice(int start, int end, string replacement) => Text = Text[..start] + replacement + Text[end..];

    private sealed record Pair(string Key, int Start, int ValueStart, int End);

    /// <param name="HeaderEnd">For an inline table, its own end.</param>
    private sealed record Entry(bool IsInline, int Start, int HeaderEnd, List<Pair> Pairs)
    {
        public int End => IsInline || Pairs.Count == 0 ? HeaderEnd : Pairs[^1].End;
    }
}
