using System.CommandLine;
using System.Globalization;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class LensCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("PICTURES")
        {
            Description = "A video, pictures, or a folder of pictures.",
            Arity = ArgumentArity.OneOrMore,
        };
        var board = new Option<string>("--board")
        {
            Description = "The squares along each side of the board.",
            HelpName = "10x7",
            Required = true,
        };
        var charuco = new Option<bool>("--charuco") { Description = "It is a ChArUco board, not a plain chessboard." };
        var file = new Option<string>("--out") { Description = "Also write the lens to a new calibration file.", HelpName = "FILE.toml" };
        var id = new Option<string>("--id") { Description = "The camera's id, for that file.", DefaultValueFactory = _ => "front" };
        var command = new Command("lens", "Calibrate a lens from a video or pictures of a chessboard or ChArUco board.")
        {
            inputs, board, charuco, file, id,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var (columns, rows) = ReadBoard(parsed.GetRequiredValue(board));
            var path = parsed.GetValue(file);
            using var folder = path is null ? null : FolderOfNewFile(path);
            var report = new Report(parsed.InvocationConfiguration.Output);
            var pictures = new BoardPictures(new(columns, rows, parsed.GetValue(charuco)));
            var calibration = report.WithProgress(show =>
            {
                pictures.Read(parsed.GetRequiredValue(inputs), fraction => show("Finding the board", fraction), cancellation);
                return Fit(pictures);
            });

            report.Line(
                $"Fitted {calibration.ViewCount} views from {pictures.PictureCount} pictures to {calibration.ErrorPixels:0.00} px.");
            report.Lines("warning", calibration.Warnings);
            report.Line("Put these lines in the camera's [[cameras]] table:");
            report.Line(string.Join(Environment.NewLine, calibration.SessionLines));
            if (folder is not null)
            {
                folder.CreateText(Path.GetFileName(path)!)
                    .WriteLine(string.Join('\n', calibration.CalibrationLines(parsed.GetRequiredValue(id))));
                folder.Commit();
                report.Line(
                    $"Wrote {path}, which the camera {Spelling.Quote(parsed.GetRequiredValue(id))} can name as its calibration instead.");
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static (int Columns, int Rows) ReadBoard(string text) =>
        Array.ConvertAll(text.Split('x', 'X', '×'), part => int.TryParse(part, CultureInfo.InvariantCulture, out var count) ? count : 0)
            is [>= 4 and <= 40 and var columns, >= 4 and <= 40 and var rows]
            ? (columns, rows)
            : throw new InputException(
                default, $"--board {Spelling.Quote(text)} is not a board's size.", "Count 4 to 40 squares a side, as in --board 10x7.");

    /// <summary>An existing calibration may hold other cameras and their poses, so it is never replaced.</summary>
    private static StagedFolder FolderOfNewFile(string path) => string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Path.Exists(path)
        ? throw new InputException(new(path), "--out must name a file that does not exist yet.", "Choose another name.")
        : new(Path.GetDirectoryName(Path.GetFullPath(path))!);

    private static LensCalibration Fit(BoardPictures pictures) => pictures.Views.Count >= LensCalibration.LeastViews
        ? LensCalibration.Fit(pictures.Views, pictures.Size)
        : throw new InputException(
            default,
            $"The board was found in {pictures.Views.Count} of {pictures.PictureCount} pictures. It takes {LensCalibration.LeastViews}.",
            "Check --board, add --charuco if it has markers, and show the whole board, sharp and with a white margin.");
}
