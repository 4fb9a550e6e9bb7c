namespace VipLive.Sessions;

/// <summary>Reads the keys of an <c>[[imus]]</c> table that name its columns and their units.</summary>
internal static class ColumnKeys
{
    public const string Unused = "-";

    public static readonly string[] All = ["columns", "units"];

    private static readonly string[] Words = [.. Enum.GetValues<Quantity>().Select(Name)];

    public static string Name(this Quantity quantity) => quantity.ToString().ToLowerInvariant();

    /// <summary>Null if the table names no columns.</summary>
    public static ColumnSettings? Read(SettingsTable table)
    {
        if (table["columns"] is not { } named)
        {
            table.Forbid("it means nothing without columns", "units");
            return null;
        }

        var columns = named.Value is SettingsTable headers ? ByHeader(headers) : ByPlace(named);
        foreach (var group in ColumnSettings.Groups.Where(group => group.Any(columns.Has) && !group.All(columns.Has)))
        {
            throw named.Fault(
                $"columns lacks {group.First(quantity => !columns.Has(quantity)).Name()}.",
                $"Name all of {string.Join(", ", group.Select(Name))}, or none.");
        }

        if (!columns.GivesOrientation)
        {
            throw named.Fault(
                "These columns give no orientation.",
                "Name qw, qx, qy and qz; or roll, pitch and yaw; or ax, ay, az, gx, gy and gz.");
        }

        return table["units"] is { } units ? columns with { Units = ReadUnits(units.Table()) } : columns;
    }

    private static ColumnSettings ByHeader(SettingsTable headers)
    {
        headers.AllowOnly(Words);
        var named = headers.Keys.ToDictionary(
            key => Enum.Parse<Quantity>(key, ignoreCase: true), key => headers[key]!.Text().Trim());
        return named.Values.CountBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Value > 1)
            is { Key: { } twice }
            ? throw new InputException(
                headers.Location, $"columns names {Spelling.Quote(twice)} twice.", "Correct one of them.")
            : new() { Headers = named };
    }

    private static ColumnSettings ByPlace(Setting named)
    {
        var places = new Dictionary<Quantity, int>();
        foreach (var (place, item) in named.Items().Index())
        {
            var word = item.Choice([.. Words, Unused], word => word);
            if (word != Unused && !places.TryAdd(Enum.Parse<Quantity>(word, ignoreCase: true), place))
                throw item.Fault($"columns has {word} twice.", $"Write \"{Unused}\" for a column that is not used.");
        }

        return new() { Places = places };
    }

    private static ColumnUnits ReadUnits(SettingsTable units)
    {
        units.AllowOnly(["time", "acceleration", "angular_velocity", "angles"]);

        // A number is a chip's counts for one of the unit that its data sheet uses.
        double Scale(string key, (string Name, double Scale)[] known, double counted) => units[key] switch
        {
            null => known[0].Scale,
            { Value: double } counts => counted / counts.Number(1e-6, 1e12),
            var name => name.Choice(known, unit => unit.Name).Scale,
        };
        return new(
            Scale("time", ColumnUnits.OfTime, 1),
            Scale("acceleration", ColumnUnits.OfAcceleration, ColumnUnits.Gravity),
            Scale("angular_velocity", ColumnUnits.OfAngularVelocity, ColumnUnits.Degree),
            Scale("angles", ColumnUnits.OfAngles, ColumnUnits.Degree));
    }
}
