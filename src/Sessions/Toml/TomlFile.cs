using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace VipLive.Sessions;

/// <summary>Turns Tomlyn's syntax tree into tables that remember the line of every key.</summary>
internal sealed class TomlFile(string path)
{
    // The parser refuses an undecodable letter even in a comment, where it does no harm, so it sees this in its place.
    private const char StandIn = '\uF8F0';

    public static SettingsTable Parse(string text, string path)
    {
        // Unicode's other line separators come with pasted text, and must not end a comment.
        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        var file = new TomlFile(path);
        var document = file.ParseSyntax(text);
        var root = new SettingsTable("The file", new(path));
        file.Fill(root, document.KeyValues);
        foreach (var section in document.Tables)
            file.Fill(file.OpenSection(root, section), section.Items);
        return root;
    }

    /// <summary>Text without control characters, as a TOML string.</summary>
    public static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    public static List<string> Parts(KeySyntax key) => [Name(key.Key), .. key.DotKeys.Select(part => Name(part.Key))];

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";

    private static SettingsTable Descend(SettingsTable table, IEnumerable<string> keys, SourceLocation location)
    {
        foreach (var key in keys)
        {
            var setting = table[key] ?? table.Add(new(key, location, new SettingsTable($"[{key}]", location)));
            table = (setting.Value is List<Setting> { Count: > 0 } entries ? entries[^1] : setting).Table();
        }

        return table;
    }

    private static string RemedyForSyntax(string line) =>
        line.AsSpan().ContainsAny("“”‘’„") ? "Replace the curly quotes with straight ones."
        : line.Contains(TextFile.Undecodable) ? "Save the file as UTF-8."
        : line.Contains('\\') ? "In a path, write / for \\, or use single quotes."
        : line.Contains('\u00A0') ? "Replace the no-break spaces with plain ones."
        : line.Contains('=') ? "Put text in quotes, and write numbers with a decimal point and no unit."
        : "Each line is a [table], a key = value, or a # comment.";

    private DocumentSyntax ParseSyntax(string text)
    {
        DocumentSyntax document;
        try
        {
            // Repeated keys are found while the tables are filled, where the message can be plainer.
            document = SyntaxParser.Parse(text.Replace(TextFile.Undecodable, StandIn), path, validate: false);
        }
        catch (TomlException error)
        {
            throw new InputException(
                new(path), $"This is not valid TOML: {error.Message}", "Check that it is the right file.", error);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error)
            is not { } first)
        {
            return document;
        }

        var line = text.Split('\n').ElementAtOrDefault(first.Span.Start.Line) ?? "";
        throw new InputException(
            new(path, first.Span.Start.Line + 1),
            $"{Spelling.Quote(line.Trim())} is not valid TOML.",
            RemedyForSyntax(line));
    }

    private SourceLocation Locate(SyntaxNode node) => new(path, node.Span.Start.Line + 1);

    private SettingsTable OpenSection(SettingsTable root, TableSyntaxBase section)
    {
        var keys = Parts(section.Name!);
        var location = Locate(section.Name!);
        var parent = Descend(root, keys.SkipLast(1), location);
        var key = keys[^1];
        if (section is not TableArraySyntax)
        {
            return parent[key]?.Value as SettingsTable
                ?? parent.Add(new(key, location, new SettingsTable($"[{key}]", location))).Table();
        }

        var entries = parent[key]?.Value as List<Setting>
            ?? (List<Setting>)parent.Add(new(key, location, new List<Setting>())).Value;
        entries.Add(new(key, location, new SettingsTable($"[[{key}]]", location)));
        return entries[^1].Table();
    }

    private SettingsTable Fill(SettingsTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = Parts(pair.Key!);
            var location = Locate(pair.Key!);
            Descend(table, keys.SkipLast(1), location).Add(Convert(keys[^1], location, pair.Value));
        }

        return table;
    }

    private Setting Convert(string key, SourceLocation location, ValueSyntax? value) => new(key, location, value switch
    {
        StringValueSyntax text => text.Value?.Replace(StandIn, TextFile.Undecodable) ?? "",
        IntegerValueSyntax integer => (double)integer.Value,
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        ArraySyntax array => array.Items.Select(item => Convert(key, Locate(item.Value!), item.Value)).ToList(),
        InlineTableSyntax inline => Fill(new(key, location), inline.Items.Select(item => item.KeyValue!)),
        _ => (object)(value?.ToString() ?? ""),
    });
}
