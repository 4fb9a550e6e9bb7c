using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Proposes the columns and units of one sensor in a table of no known format, from its header and its values.
/// </summary>
/// <param name="Owner">What its columns' names have in common, if the table holds several sensors side by side.</param>
/// <param name="LacksGyroscopeUnit">
/// Whether the table is of a chip's counts, so that nothing tells the gyroscope's range.
/// </param>
internal sealed record ColumnGuess(string Owner, ColumnSettings Columns, bool LacksGyroscopeUnit)
{
    private const int RowsToJudge = 3000;
    private const double StandInStepSeconds = 0.01;

    private static readonly double[] CountsPerGravity = [256, 2048, 4096, 8192, 16384];

    /// <summary>Whether the table is just as our own format has it, and so needs no keys.</summary>
    public bool IsOwn => !LacksGyroscopeUnit && Columns.Units == new ColumnUnits() && Columns.Has(Quantity.Time)
        && !Columns.Has(Quantity.Sensor)
        && (Columns.Has(Quantity.Qw) || !Columns.Has(Quantity.Roll))
        && Columns.Headers.All(column => CsvTable.ColumnName(column.Value) == column.Key.Name());

    /// <summary>One for each sensor. None if the header names nothing that an orientation can be had from.</summary>
    public static List<ColumnGuess> Make(FileHead head)
    {
        var headers = head.Header(row => HeaderWords.Read(row).Count >= 3) ?? [];
        var understood = HeaderWords.Read(headers);
        var shared = understood.Where(column => column.Quantity <= Quantity.Sensor)
            .DistinctBy(column => column.Quantity).ToList();
        var measured = understood.FindAll(column => column.Quantity > Quantity.Sensor);
        var isOne = measured.DistinctBy(column => column.Quantity).Count() == measured.Count;

        // Trackers' files and results have orientations too, but with positions and no acceleration.
        var hasPositions = headers.Except(understood.Select(column => column.Header))
            .Any(header => header is "x" or "X" or [.., '_', 'x' or 'X']);
        return
        [
            .. from sensor in measured.GroupBy(column => isOne ? "" : column.Owner)
               let named = shared.Concat(WholeGroups(sensor)).ToDictionary(column => column.Quantity)
               let columns = new ColumnSettings
               {
                   Headers = named.ToDictionary(column => column.Key, column => column.Value.Header),
               }
               where columns.GivesOrientation && (columns.Has(Quantity.Ax) || !hasPositions)
               select WithUnits(head, sensor.Key, columns, named),
        ];
    }

    /// <summary>The groups that are complete, without those that an orientation makes needless.</summary>
    private static IEnumerable<HeaderWords> WholeGroups(IEnumerable<HeaderWords> sensor)
    {
        var columns = sensor.ToLookup(column => column.Quantity);
        var whole =
            ColumnSettings.Groups.Where(group => group.All(quantity => columns[quantity].Count() == 1)).ToList();
        if (whole.Find(group => group[0] < Quantity.Ax) is { } orientation)
            whole.RemoveAll(group => group != orientation && group != ColumnSettings.Acceleration);
        return whole.SelectMany(group => group).Select(quantity => columns[quantity].First());
    }

    private static ColumnGuess WithUnits(
        FileHead head, string owner, ColumnSettings columns, Dictionary<Quantity, HeaderWords> named)
    {
        var values = ReadValues(head, columns);
        List<Vector3D> Vectors(Quantity[] group) => columns.Has(group[0])
            ? [.. values[group[0]].Zip(values[group[1]], values[group[2]])
                .Select(row => new Vector3D(row.First, row.Second, row.Third))]
            : [];
        double? StatedAngle(Quantity quantity) => !named.TryGetValue(quantity, out var header) ? null
            : header.Says("rad", "rads", "radians") ? 1
            : header.Says("deg", "dps", "degrees", "°") ? ColumnUnits.Degree
            : null;

        var step = columns.Has(Quantity.Time) ? UsualStep(values[Quantity.Time]) : double.NaN;
        var time = columns.Has(Quantity.Time) ? TimeUnit(named[Quantity.Time], step) : null;
        var forces = Vectors(ColumnSettings.Acceleration);
        var gravity = Median([.. forces.Select(force => force.Length).Where(double.IsFinite)]);
        var counted = Array.ConvertAll(CountsPerGravity, counts => ColumnUnits.Gravity / counts);
        var acceleration = ColumnUnits.OfAcceleration.Select(unit => unit.Scale).Concat(counted)
            .FirstOrDefault(scale => gravity * scale / ColumnUnits.Gravity is > 0.8 and < 1.4, 1);

        var stepSeconds = step * time is > 0 and var seconds ? seconds : StandInStepSeconds;
        var angularVelocity = StatedAngle(Quantity.Gx) ?? (columns.Has(Quantity.Gx) && counted.Contains(acceleration)
            ? null
            : RawUnits.Guess([.. forces.Zip(Vectors(ColumnSettings.AngularVelocity))
                .Select((row, index) => ImuSample.FromRaw(index * stepSeconds, row.First * acceleration, row.Second))
                .Where(sample => sample.IsSound)]).RateScale);
        var areRadians =
            Vectors(ColumnSettings.Angles) is [_, ..] angles && !angles.Any(row => row.Length > 3 * Math.PI);
        columns = columns with
        {
            Headers = columns.Headers.Where(column => column.Key != Quantity.Time || time is not null).ToDictionary(),
            Units = new(
                time ?? 1,
                acceleration,
                angularVelocity ?? 1,
                StatedAngle(Quantity.Roll) ?? (areRadians ? 1 : ColumnUnits.Degree)),
        };
        return new(owner, columns, angularVelocity is null);
    }

    private static double UsualStep(List<double> stamps) =>
        Median([.. stamps.Zip(stamps.Skip(1), (before, after) => after - before).Where(step => step > 0)]);

    /// <summary>
    /// Only one of the units gives a rate that a sensor can have. Null for a column that only counts the rows.
    /// </summary>
    private static double? TimeUnit(HeaderWords header, double step) =>
        header.Says("ms", "millis", "milliseconds") ? 1e-3
        : step == 1 && !header.Says("s") ? null
        : step switch { >= 500_000 => 1e-9, >= 500 => 1e-6, > 1.1 => 1e-3, _ => 1 };

    /// <summary>The first rows of the first sensor.</summary>
    private static Dictionary<Quantity, List<double>> ReadValues(FileHead head, ColumnSettings columns)
    {
        using var file = TextFile.Open(head.Path);
        using var table = NamedColumnsReader.Open(file, head, columns);
        var places = columns.Headers.Keys.ToDictionary(
            quantity => quantity, quantity => NamedColumnsReader.Place(table, columns, quantity));
        int? sensor = places.Remove(Quantity.Sensor, out var place) ? place : null;
        var values = places.ToDictionary(column => column.Key, _ => new List<double>());
        string? first = null;
        for (var row = 0; row < RowsToJudge && table.MoveNext(); row++)
        {
            if (sensor is { } name && !table.Cell(name).SequenceEqual(first ??= table.Cell(name).ToString()))
                continue;
            foreach (var (quantity, column) in places)
                values[quantity].Add(CsvTable.TryParseNumber(table.Cell(column), out var number) ? number : double.NaN);
        }

        return values;
    }

    private static double Median(List<double> values) =>
        values.Order().Skip(values.Count / 2).FirstOrDefault(double.NaN);
}
