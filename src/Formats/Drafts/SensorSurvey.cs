using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A sensor that was found in a folder.</summary>
/// <param name="Name">Its column, or the name of its file or folder.</param>
/// <param name="Settings">The keys that say how to read it.</param>
internal sealed record FoundSensor(string Name, ImuSettings Settings, ImuSample[] Samples)
{
    /// <summary>What the user named the device, or its serial number.</summary>
    public string? Tag { get; init; }

    /// <summary>Whether its rate is unknown, so that the times of its samples are only in proportion.</summary>
    public bool LacksRate { get; init; }

    public bool LacksGyroscopeUnit { get; init; }

    /// <summary>Whether it is read from a log, which its maker's software would export better.</summary>
    public bool IsUnprocessed { get; init; }

    public Segment? Segment { get; init; }

    /// <summary>Where the segment was learned, as a sentence.</summary>
    public string SegmentSource { get; init; } = "From its name.";

    public bool LacksNorth => RawSamples.LacksNorth(Samples);

    /// <summary>
    /// What is the same in every file of this sensor. MT Manager ends each file's name with the device's id.
    /// </summary>
    public string Device => (IsUnprocessed && Settings.Sensor is null ? Tag : null)
        ?? (Name.Split('_') is [_, .., { Length: 8 } id] && id.All(char.IsAsciiHexDigit) ? id : Name);
}

/// <summary>Finds the sensors among a folder's files.</summary>
internal sealed class SensorSurvey(FolderSurvey folder)
{
    private const double StandInRateHz = 100;

    private readonly ImuImport import = new([], folder.Notes);
    private readonly List<FileHead> others = [];
    private readonly HashSet<string> used = [];

    private List<FoundSensor> Sensors => folder.Sensors;

    public void Examine(FileHead head)
    {
        if (ImuFormat.Recognize(head) is { } format && format.Leads(head) && format != ImuFormat.Own)
            Add(Plain(head));
        else
            others.Add(head);
    }

    /// <summary>Call it after the last file: only then is it known which tables belong to others.</summary>
    public void Finish()
    {
        var loggers = Sensors.Select(sensor => Path.GetDirectoryName(sensor.Settings.File)).ToHashSet();
        others.RemoveAll(head => used.Contains(head.Path));
        foreach (var head in others.Where(head => head.IsText))
        {
            var format = ImuFormat.Recognize(head);
            if (format is null || format == ImuFormat.Own || !loggers.Contains(Path.GetDirectoryName(head.Path)))
                folder.Attempt(head.Path, () => AddTable(head, isOwn: format == ImuFormat.Own));
        }

        import.AlignClocks();
        PassOverCopies();
        foreach (var head in others.Where(head => !used.Contains(head.Path)))
        {
            var mayMap = head.IsText && new FileInfo(head.Path).Length < Limits.SettingsFileCharacters
                && !head.Path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                && Sensors.Exists(sensor => sensor.Segment is null);
            var maps = false;
            if (mayMap)
                folder.Attempt(head.Path, () => maps = SensorMapping.Apply(head.Path, Sensors));
            if (!maps)
                folder.PassOver(head.Path, WhyUnused(head));
        }
    }

    private static ImuSettings Plain(FileHead head) =>
        new() { Id = Path.GetFileNameWithoutExtension(head.Path), File = head.Path };

    private static string WhyUnused(FileHead head) => Path.GetExtension(head.Path).ToLowerInvariant() switch
    {
        ".h5" => "HDF5 is not read. Export CSV from Motion Studio or DeepLabCut.",
        ".mvn" => "MVN's own format is not read. Export MVNX, with the sensors' data.",
        ".mtb" => "Its messages cannot be read. Export it from MT Manager as text.",
        _ when ImuFormat.Recognize(head) is { } format && format != ImuFormat.Own =>
            $"Not the {format.Name} table of orientations.",
        _ when head.HasAll("x", "y", "z", "qw") =>
            "It has positions. If it is a headset's or a controller's, add it to [[trackers]].",
        _ when head.FirstNumbers is not null =>
            "No header names an orientation, or acceleration and rate of turn. "
                + "If it has them, name its columns in the session.",
        _ => "In no format that is read.",
    };

    private void AddTable(FileHead head, bool isOwn)
    {
        var guesses = ColumnGuess.Make(head);
        var settings = Plain(head);
        if ((guesses is [{ IsOwn: true }] && !head.IsSpaced) || (guesses is [] && isOwn && !head.HasAll("x", "y", "z")))
        {
            Add(settings);
            return;
        }

        foreach (var guess in guesses)
        {
            var id = guesses.Count > 1 && guess.Owner.Length > 0 ? guess.Owner : settings.Id;
            Add(settings with { Id = id, Columns = guess.Columns }, guess.LacksGyroscopeUnit);
        }
    }

    private void Add(ImuSettings settings, bool lacksGyroscopeUnit = false)
    {
        var path = settings.File!;
        used.Add(path);
        ImuFile file;
        try
        {
            file = import.Open(settings);
        }
        catch (InputException error) when (error.Cause == ImuReading.NoRate)
        {
            file = import.Open(settings = settings with { FileRateHz = StandInRateHz });
        }

        used.UnionWith(file.Companions);
        foreach (var column in file.Sensors)
        {
            var name = column.Length > 0 ? column
                : file.IsNamedByFolder ? Path.GetFileName(Path.GetDirectoryName(path))!
                : settings.Id;
            var own = settings with
            {
                Id = name,
                Sensor = column.Length > 0 ? column : null,
                IsWorldYUp = file.IsYUp ? true : null,
            };
            folder.Attempt(path, () => Sensors.Add(new(name, own, import.Read(own))
            {
                Tag = file.Tag,
                LacksRate = own.FileRateHz is not null,
                LacksGyroscopeUnit = lacksGyroscopeUnit,
                IsUnprocessed = file.IsUnprocessed,
                Segment = SegmentNames.Guess(name) ?? SegmentNames.Guess(file.Tag ?? "")
                    ?? (file.Sensors.Count == 1 ? SegmentNames.Guess(settings.Id) : null),
            }));
        }
    }

    /// <summary>A log often lies beside its export, and one export beside another in a different dress.</summary>
    private void PassOverCopies()
    {
        var copies = Sensors
            .GroupBy(sensor => sensor.Device, StringComparer.OrdinalIgnoreCase)
            .Select(same => same.OrderBy(sensor => sensor.IsUnprocessed).ToList())
            .SelectMany(same => same.Skip(1), (same, copy) => (Best: same[0], Copy: copy))
            .Where(pair => pair.Copy.IsUnprocessed != pair.Best.IsUnprocessed
                || pair.Copy.Samples.SequenceEqual(pair.Best.Samples))
            .ToList();
        foreach (var (best, copy) in copies)
        {
            Sensors.Remove(copy);
            folder.PassOver(
                copy.Settings.File!,
                copy.IsUnprocessed != best.IsUnprocessed
                    ? "A log. Where a sensor was also exported as text, the text is used."
                    : $"It has the same samples as {folder.Relative(best.Settings.File!)}.");
        }
    }
}
