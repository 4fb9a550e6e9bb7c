using Microsoft.VisualBasic.FileIO;
using VipLive.Simulation;

namespace VipLive.Cli.Tests.Batch;

/// <summary>A few short trials of a performer in five IMUs, in a scratch folder.</summary>
internal sealed class SimulatedStudy : IDisposable
{
    public SimulatedStudy(string name = "study") => Root = Folder.Locate(name);

    public ScratchFolder Folder { get; } = new();
    public string Root { get; }
    public string Output => Folder.Locate("out");

    /// <summary>The rows of a summary, as the framework's own parser reads them.</summary>
    public static List<Dictionary<string, string>> Summary(string output)
    {
        using var parser =
            new TextFieldParser(Path.Combine(output, "summary.csv")) { Delimiters = [","], TrimWhiteSpace = false };
        var headings = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(headings.Length, cells.Length);
            rows.Add(headings.Zip(cells).ToDictionary());
        }

        return rows;
    }

    /// <summary>The trials that a run says it has ended.</summary>
    public static string[] Ended(string printed) =>
        [.. printed.Split('\n').Where(line => line.StartsWith('['))
            .Select(line => line[(line.IndexOf(' ') + 1)..line.LastIndexOf(':')]).Order()];

    /// <summary>Writes a trial's folder, and returns its session file's path. All trials are of one wearing.</summary>
    public string Add(string trial, int seed = 0, double seconds = 4) =>
        new Scene { RateHz = 30, Subjects = [new("a", new Performer(new() { Seed = seed }), Rigs.ChestAndLegs)] }
            .WriteTake(Path.Combine(Root, trial), seconds);

    public Task<Outcome> RunAsync(params string[] options) =>
        Executable.RunAsync(["batch", Root, "--out", Output, .. options]);

    public void Dispose() => Folder.Dispose();
}
