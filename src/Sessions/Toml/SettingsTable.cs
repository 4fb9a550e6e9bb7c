namespace VipLive.Sessions;

/// <summary>One table of a TOML file. Keys match in any letter case.</summary>
/// <param name="title">What messages call it, such as <c>[[imus]]</c>.</param>
internal sealed class SettingsTable(string title, SourceLocation location)
{
    private readonly OrderedDictionary<string, Setting> settings = new(StringComparer.OrdinalIgnoreCase);

    public SourceLocation Location => location;
    public IReadOnlyCollection<string> Keys => settings.Keys;

    /// <summary>Null if the key is absent.</summary>
    public Setting? this[string key] => settings.GetValueOrDefault(key);

    /// <param name="example">A value as it would be typed, for the message if the key is absent.</param>
    public Setting Require(string key, string example) =>
        this[key] ?? throw new InputException(location, $"{title} has no {key}.", $"Add a line such as {key} = {example}.");

    /// <summary>Refuses any other key. Call it first, so that a misspelt key is reported as that and not as a missing one.</summary>
    public void AllowOnly(IReadOnlyCollection<string> known)
    {
        if (settings.Values.FirstOrDefault(setting => !known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw unknown.Fault($"{title} has no key called {Spelling.Quote(unknown.Key)}.", Spelling.Suggest(unknown.Key, known));
    }

    /// <summary>Refuses keys that mean nothing beside another.</summary>
    public void Forbid(string reason, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (this[key] is { } setting)
                throw setting.Fault($"{key} does not belong here: {reason}.", "Remove the line.");
        }
    }

    /// <summary>The entries of <c>[[key]]</c>, of which there may be none.</summary>
    public IReadOnlyList<SettingsTable> Tables(string key, int limit)
    {
        var tables = this[key]?.Tables() ?? [];
        return tables.Count <= limit
            ? tables
            : throw new InputException(
                tables[limit].Location, FormattableString.Invariant($"A session may have at most {limit} [[{key}]]."), "Remove the rest.");
    }

    /// <summary>Every text, number and flag in it, however deep.</summary>
    public IEnumerable<Setting> Leaves() => settings.Values.SelectMany(LeavesOf);

    public Setting Add(Setting setting) => settings.TryAdd(setting.Key, setting)
        ? setting
        : throw setting.Fault(
            FormattableString.Invariant($"{Spelling.Quote(setting.Key)} is already given on line {settings[setting.Key].Location.Line}."),
            "Remove one of them, or start a new entry with a header in [[double brackets]].");

    private static IEnumerable<Setting> LeavesOf(Setting setting) => setting.Value switch
    {
        SettingsTable table => table.Leaves(),
        List<Setting> items => items.SelectMany(LeavesOf),
        _ => [setting],
    };
}
