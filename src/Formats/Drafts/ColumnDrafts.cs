using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Writes the keys that name a table's columns and units.</summary>
internal static class ColumnDrafts
{
    public static void Write(DraftText text, ColumnSettings columns, bool lacksGyroscopeUnit)
    {
        text.Comment("The format is not known, so these are guesses from its header and values.");
        var headers = columns.Headers.OrderBy(column => column.Key);
        text.Inline("columns", headers.Select(column => (column.Key.Name(), column.Value)));

        // Only acceleration is ever guessed to be in counts.
        void Unit(Quantity quantity, string key, double scale, (string Name, double Scale)[] known)
        {
            if (!columns.Has(quantity))
                return;
            if (Array.Find(known, unit => unit.Scale == scale).Name is { } name)
                text.Text($"units.{key}", name, $"One of {string.Join(", ", known.Select(unit => unit.Name))}.");
            else
                text.Number($"units.{key}", ColumnUnits.Gravity / scale, "Counts for 1 g.");
        }

        Unit(Quantity.Time, "time", columns.Units.Time, ColumnUnits.OfTime);
        Unit(Quantity.Roll, "angles", columns.Units.Angles, ColumnUnits.OfAngles);
        Unit(Quantity.Ax, "acceleration", columns.Units.Acceleration, ColumnUnits.OfAcceleration);
        if (lacksGyroscopeUnit)
            text.Blank("units.angular_velocity", "Counts for 1 degree a second, such as 131, from the data sheet.");
        else
            Unit(Quantity.Gx, "angular_velocity", columns.Units.AngularVelocity, ColumnUnits.OfAngularVelocity);
    }
}
