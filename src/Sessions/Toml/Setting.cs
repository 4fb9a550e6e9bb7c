using System.Text.Json;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>One value in a TOML file, with its line. Asking for it as the wrong kind is reported as the user's fault.</summary>
/// <param name="Value">A string, double, bool, <see cref="SettingsTable"/> or list of settings.</param>
internal sealed record Setting(string Key, SourceLocation Location, object Value)
{
    public InputException Fault(string cause, string remedy) => new(Location, cause, remedy);

    public string Text()
    {
        if (Value is not string text)
            throw Fault($"{Key} must be text.", $"Put it in quotes: {Key} = \"...\".");
        if (text.Contains(TextFile.Undecodable))
            throw Fault($"{Key} holds letters in an encoding other than UTF-8.", "Save the file as UTF-8.");
        if (text.Any(character => char.IsControl(character) || character == '\uFFFE'))
            throw Fault($"{Key} holds a control character.", "In a path, write / for \\, or use single quotes.");
        return string.IsNullOrWhiteSpace(text) ? throw Fault($"{Key} is empty.", "Fill it in.") : text;
    }

    public double Number() => Value is double number && double.IsFinite(number)
        ? number
        : throw Fault($"{Key} must be a finite number.", "Write it with a decimal point, and without quotes or a unit.");

    public double Number(double lowest, double highest) => Number() is var number && number >= lowest && number <= highest
        ? number
        : throw Fault(Invariant($"{Key} = {number} is out of range."), Invariant($"Give a number from {lowest} to {highest}."));

    public int WholeNumber(int lowest, int highest) => Number(lowest, highest) is var number && double.IsInteger(number)
        ? (int)number
        : throw Fault(Invariant($"{Key} = {number} is not a whole number."), "Round it.");

    public bool Flag() => Value as bool? ?? throw Fault($"{Key} must be true or false.", "Write it in lower case, without quotes.");

    public IReadOnlyList<Setting> Items() => Value as List<Setting> ?? throw Fault($"{Key} must be a list.", $"Write {Key} = [...].");

    /// <param name="shape">What the list looks like, such as <c>[width, height]</c>.</param>
    /// <param name="counts">The lengths that it may have.</param>
    public double[] Numbers(string shape, params ReadOnlySpan<int> counts) => Value is List<Setting> items && counts.Contains(items.Count)
        ? [.. items.Select(item => item.Number())]
        : throw Fault($"{Key} must be a list of {string.Join(" or ", counts.ToArray())} numbers.", $"Write {Key} = {shape}.");

    public SettingsTable Table() => Value as SettingsTable
        ?? throw Fault($"{Key} must be one table.", $"Write it as [{Key}], in single brackets, or as {Key} = {{ ... }}.");

    public IReadOnlyList<SettingsTable> Tables() => Value is List<Setting> items && items.All(item => item.Value is SettingsTable)
        ? [.. items.Select(item => item.Table())]
        : throw Fault($"{Key} must be a list of tables.", $"Start each one with [[{Key}]], in double brackets.");

    /// <summary>The full path that this names, relative to its own file.</summary>
    public string FilePath()
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(Location.Path ?? "session.toml"))!;
        return Path.GetFullPath(Text().Replace('\\', '/'), folder);
    }

    /// <summary>The option that this names, in any letter case.</summary>
    public T Choice<T>(IReadOnlyList<T> options, Func<T, string> nameOf)
    {
        var typed = Text().Trim();
        foreach (var option in options)
        {
            if (nameOf(option).Equals(typed, StringComparison.OrdinalIgnoreCase))
                return option;
        }

        throw Fault($"{Key} = {Spelling.Quote(typed)} is not known.", Spelling.Suggest(typed, [.. options.Select(nameOf)]));
    }

    /// <summary>The member of an enum that this names in snake case.</summary>
    public T Choice<T>()
        where T : struct, Enum => Choice(Enum.GetValues<T>(), option => JsonNamingPolicy.SnakeCaseLower.ConvertName(option.ToString()));

    /// <summary>The place of the id that this refers to, among the entries of <c>[[tableName]]</c>.</summary>
    public int IndexIn(IReadOnlyList<string> ids, string tableName) => ids.Count > 0
        ? Choice([.. Enumerable.Range(0, ids.Count)], index => ids[index])
        : throw Fault($"{Key} = {Spelling.Quote(Text())} refers to nothing.", $"Add a [[{tableName}]] table with that id.");
}
