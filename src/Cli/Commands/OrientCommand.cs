using System.CommandLine;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class OrientCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("RAW")
        {
            Description = "A CSV of time,ax,ay,az,gx,gy,gz and optionally mx,my,mz, in s, m/s², rad/s and µT.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The IMU file to write.",
            HelpName = "FILE",
            Required = true,
        };
        var live = new Option<bool>("--live") { Description = "Use no later sample, as live tracking does." };
        var command = new Command("orient", "Work out a raw sensor's orientation.") { input, output, live };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(input),
            parsed.GetRequiredValue(output),
            parsed.GetValue(live),
            new(parsed.InvocationConfiguration.Output)));
        return command;
    }

    private static void Run(string input, string output, bool isLive, Report report)
    {
        if (string.IsNullOrWhiteSpace(input))
            throw new InputException(default, "The raw file's name is empty.", "Name a file.");
        if (string.IsNullOrWhiteSpace(Path.GetFileName(output)) || Directory.Exists(output))
            throw new InputException(new(output), "--out must name a file.", "Give one, such as oriented.csv.");

        if (HoldsRawSamples(output, input))
        {
            throw new InputException(
                new(output), "--out names a file of raw samples, which would be lost.", "Choose another name.");
        }

        List<SkippedRows> skipped = [];
        List<string> warnings = [];
        var samples = Read(input, isLive, skipped, warnings);
        using var folder = new StagedFolder(Path.GetDirectoryName(Path.GetFullPath(output))!);
        ImuCsvWriter.Write(folder.CreateText(Path.GetFileName(output)), samples);
        folder.Commit();
        report.Lines("warning", [.. skipped.Select(rows => rows.Message), .. warnings]);
        var heading = RawSamples.LacksNorth(samples)
            ? "There is no magnetometer, so give it heading = \"free\" in a session."
            : "X points east and y to magnetic north.";
        report.Line($"Wrote {samples.Length} rows to {output}. {heading}");
    }

    private static bool HoldsRawSamples(string output, string input) =>
        Path.GetFullPath(output) == Path.GetFullPath(input)
        || (new FileInfo(output) is { Exists: true, Length: > 0 } && ImuCsvReader.HasRawColumns(FileHead.Read(output)));

    private static ImuSample[] Read(string path, bool isLive, List<SkippedRows> skipped, List<string> warnings)
    {
        var imu = new ImuSettings { Id = Path.GetFileNameWithoutExtension(path), File = path };
        var head = FileHead.Read(path);
        if (!ImuCsvReader.HasRawColumns(head) && ImuFormat.Recognize(head) is not null)
        {
            var imported = new ImuImport(skipped, warnings, isLive).Read(imu);
            return RawSamples.AreRaw(imported) ? imported : throw new InputException(
                new(path), "This file has orientations already.", "Name it in a session as it is.");
        }

        // A session would take the orientations that may stand beside these columns.
        using var file = TextFile.Open(path);
        var rows = new TimeSeries<ImuSample>(path, sample => sample.TimeSeconds, []);
        ImuCsvReader.ReadRaw(file, rows);
        var samples = rows.Finish();
        skipped.AddRange(rows.Skipped is { } unusable ? [unusable] : []);
        RawSamples.Orient(samples, imu, isLive, warnings);
        return samples;
    }
}
