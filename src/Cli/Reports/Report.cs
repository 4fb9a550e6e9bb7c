using Spectre.Console;

namespace VipLive.Cli;

/// <summary>What a command tells the user, plainly where there is no terminal. Text is never read as markup.</summary>
internal sealed class Report
{
    private const int UnwrappedWidth = 400;

    private readonly TextWriter writer;
    private readonly IAnsiConsole console;
    private readonly bool isTerminal;

    public Report(TextWriter writer)
    {
        this.writer = writer;
        isTerminal = writer == Console.Out && !Console.IsOutputRedirected;
        console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        if (!isTerminal || console.Profile.Width <= 0)
            console.Profile.Width = UnwrappedWidth;
    }

    public void Line(string text = "") => writer.WriteLine(text);

    public void Lines(string label, IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            Line($"{label}: {text}");
            CommandLog.Shared.Told(label, text);
        }
    }

    /// <summary>A table with a blank line below it, or nothing if it has no rows.</summary>
    /// <param name="textColumns">How many columns hold text. The rest hold figures, and are set to the right.</param>
    public void Table(string[] headings, int textColumns, IEnumerable<string[]> rows)
    {
        var grid = new Grid();
        for (var column = 0; column < headings.Length; column++)
            grid.AddColumn(new GridColumn { Alignment = column < textColumns ? Justify.Left : Justify.Right });
        grid.AddRow([.. headings.Select(heading => new Text(heading, new Style(decoration: Decoration.Bold)))]);
        foreach (var row in rows)
            grid.AddRow([.. row.Select(cell => new Text(cell))]);

        if (grid.Rows.Count > 1)
        {
            console.Write(grid);
            Line();
        }
    }

    /// <summary>Runs work that reports its stage and how far it is, from 0 to 1, on any thread.</summary>
    public T WithProgress<T>(Func<Action<string, double>, T> work)
    {
        if (isTerminal && console.Profile.Capabilities.Ansi)
        {
            return new Progress(console).AutoClear(true).Start(context =>
            {
                var bar = context.AddTask("Starting", maxValue: 1);
                return work((stage, fraction) => (bar.Description, bar.Value) = (Markup.Escape(stage), fraction));
            });
        }

        // A log gets a line for each stage and each quarter, however often the work reports. The studio gets each percent.
        var shown = new HashSet<(string Stage, int Step)>();
        var steps = Server.RefinementProcess.IsSupervised ? 100 : 4;
        return work((stage, fraction) =>
        {
            lock (shown)
            {
                if (shown.Add((stage, (int)(steps * fraction))))
                    Line($"{stage} {Math.Floor(100 * Math.Clamp(fraction, 0, 1)):0}%");
            }
        });
    }
}
