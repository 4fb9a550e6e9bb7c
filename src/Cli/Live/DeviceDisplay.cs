using Spectre.Console;
using Spectre.Console.Rendering;
using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>Shows what a scanner finds: a live table in a terminal, otherwise a line for each event and a table at the end.</summary>
internal sealed class DeviceDisplay(DeviceScanner scanner, SessionClock clock, TextWriter output)
{
    private const double UnattendedSeconds = 10;
    private const string Nothing = "No sensors found. Switch them on, and close other programs that use them.";

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(200);
    private static readonly string[] Headings = ["Driver", "Address", "Name", "State", "Rate", "Loss", "Battery"];

    private readonly DeviceWatch watch = new(scanner, clock);

    /// <param name="seconds">Null: in a terminal until Ctrl-C, and otherwise long enough to find what is there.</param>
    /// <param name="searching">Ends on Ctrl-C.</param>
    public Task ShowAsync(double? seconds, Task searching) => StatusDisplay.IsTerminal(output)
        ? AnsiConsole.Live(Text.Empty).StartAsync(async display =>
        {
            while (await WaitAsync(seconds ?? double.PositiveInfinity, searching))
                display.UpdateTarget(Render(watch.Measure()));
        })
        : ShowLinesAsync(seconds ?? UnattendedSeconds, searching);

    private static string[] Cells(FoundDevice device, SensorStatus status) =>
    [
        device.Driver?.Name() ?? "unknown",
        device.Address,
        Printable(device.Name),
        status.IsShaken ? "SHAKEN" : StatusText.Trouble(status) is null ? "ok" : status.RateHz > 0 ? "poor" : "no data",
        $"{status.RateHz:F0} Hz",
        $"{100 * status.LossFraction:F0}%",
        status.Source.BatteryFraction is { } battery ? $"{100 * battery:F0}%" : "",
    ];

    /// <summary>Any device in range chooses its own name.</summary>
    private static string Printable(string name) => name.Length == 0 ? "" : Spelling.Quote(name)[1..^1];

    private async Task ShowLinesAsync(double seconds, Task searching)
    {
        var rows = watch.Measure();
        var shown = new HashSet<string>();
        while (await WaitAsync(seconds, searching))
        {
            rows = watch.Measure();
            string[] events =
            [
                .. rows.Where(row => row.Status.ReceivedCount > 0 || row.Device.IsRecognizedOnly)
                    .Select(row => $"Found: {row.Device.Address}"),
                .. rows.Where(row => row.Status.IsShaken)
                    .Select(row => $"Shaken: {row.Device.Address} {Printable(row.Device.Name)}".TrimEnd()),
            ];
            foreach (var line in events.Except(shown))
                output.WriteLine(line);
            shown = [.. events];
        }

        var report = new Report(output);
        report.Table(Headings, textColumns: 4, rows.Select(row => Cells(row.Device, row.Status)));
        foreach (var note in Notes(rows))
            report.Line(note);
        if (rows.Count == 0)
            report.Line(Nothing);
    }

    private Rows Render(IReadOnlyList<(FoundDevice Device, SensorStatus Status)> rows)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var heading in Headings)
            table.AddColumn(new TableColumn(new Text(heading, new(decoration: Decoration.Bold))).Padding(0, 0, 2, 0));
        foreach (var (device, status) in rows)
        {
            var style = status.IsShaken ? new Style(Color.Black, Color.Green) : Style.Plain;
            table.AddRow(Cells(device, status).Select(cell => new Text(cell, style)));
        }

        IRenderable list = rows.Count > 0 ? table : new Text("Looking for sensors...");
        return new([
            new Text("Shake a sensor to see which it is. Ctrl-C stops."), list,
            .. Notes(rows).Select(note => new Text(note, new(Color.Yellow)))]);
    }

    private IEnumerable<string> Notes(IReadOnlyList<(FoundDevice Device, SensorStatus Status)> rows) => rows
        .Where(row => StatusText.Trouble(row.Status) is not null)
        .Select(row => $"{row.Device.Address}: {StatusText.Trouble(row.Status)}")
        .Concat(scanner.Troubles);

    private async Task<bool> WaitAsync(double seconds, Task searching) =>
        clock.NowSeconds < seconds && await Task.WhenAny(searching, Task.Delay(RefreshInterval, clock.Time)) != searching;
}
