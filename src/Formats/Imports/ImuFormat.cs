using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One format of IMU file: how to know it by its first lines, and how to read it.</summary>
internal sealed record ImuFormat(string Name, Func<FileHead, bool> Recognizes, Action<ImuReading> Read)
{
    private static readonly ImuFormat Own = new(
        "VipLive CSV (time,qw,qx,qy,qz,ax,ay,az)",
        head => head.HasAny("qw"),
        reading => ImuCsvReader.Read(reading.Text, reading.Found.Rows()));

    private static readonly ImuFormat[] All =
    [
        Own,
        new("OpenSense", OpenSenseReader.Recognizes, OpenSenseReader.Read),
        new("Movella DOT", MovellaDotReader.Recognizes, MovellaDotReader.Read),
        new("MT Manager", MTManagerReader.Recognizes, MTManagerReader.Read),
        new("x-IMU3", XImu3Reader.Recognizes, XImu3Reader.Read),
        new("TotalCapture", TotalCaptureReader.Recognizes, TotalCaptureReader.Read),
    ];

    public static ImuFormat? Recognize(FileHead head) => Array.Find(All, format => format.Recognizes(head));

    /// <summary>Reads an IMU's file in whichever format it has. One that is not recognised gets the messages of our own.</summary>
    public static ImuFile ReadAny(ImuSettings imu, List<ImuSample> scratch)
    {
        var path = imu.File!;
        if (Path.GetExtension(path).Equals(".mtb", StringComparison.OrdinalIgnoreCase))
            throw new InputException(new(path), "This is MT Manager's binary log.", "Export it from MT Manager as text, and name that.");

        var head = FileHead.Read(path, imu.Location);
        using var text = TextFile.Open(path, imu.Location);
        var found = new ImuFile(path, scratch);
        if (Recognize(head) is null && head.Lines.Any(line => line.Trim().Length > 0) && !head.HasAny("time", "qx", "ax"))
        {
            throw new InputException(
                new(path, 1),
                $"No header was found that tells its format. The file begins {Spelling.Quote(head.Lines[0])}.",
                $"Give one of these, with its columns named as they were written: {string.Join(", ", All.Select(format => format.Name))}.");
        }

        (Recognize(head) ?? Own).Read(new(text, head, imu.FileRateHz, found));
        return found;
    }
}

/// <summary>What a reader is given.</summary>
/// <param name="RateHz">The session's rate for a file that only counts its rows.</param>
/// <param name="Found">Where it puts what it reads.</param>
internal sealed record ImuReading(TextFile Text, FileHead Head, double? RateHz, ImuFile Found);
