using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One format of IMU file: how to know it by its first lines, and how to read it.</summary>
internal sealed record ImuFormat(string Name, Func<FileHead, bool> Recognizes, Action<ImuReading> Read)
{
    public static readonly ImuFormat Own = new(
        "VipLive CSV (time,qw,qx,qy,qz,ax,ay,az)",
        head => head.HasAny("qw", "gx"),
        ImuCsvReader.Read);

    // Some formats have the columns of a later one among theirs.
    private static readonly ImuFormat[] All =
    [
        new("MVNX", MvnxReader.Recognizes, MvnxReader.Read),
        new("Sensor Logger", SensorLoggerReader.Recognizes, SensorLoggerReader.Read)
        {
            Leads = SensorLoggerReader.Leads,
        },
        Own,
        new("OpenSense", OpenSenseReader.Recognizes, OpenSenseReader.Read) { Leads = OpenSenseReader.HoldsOrientation },
        new("Movella DOT", MovellaDotReader.Recognizes, MovellaDotReader.Read),
        new("MT Manager", MTManagerReader.Recognizes, MTManagerReader.Read),
        new("x-IMU3", XImu3Reader.Recognizes, XImu3Reader.Read) { Leads = XImu3Reader.HoldsOrientation },
        new("APDM", ApdmReader.Recognizes, ApdmReader.Read),
        new("phyphox", PhyphoxReader.Recognizes, PhyphoxReader.Read) { Leads = PhyphoxReader.Leads },
        new("WitMotion text", WitMotionTextReader.Recognizes, WitMotionTextReader.Read),
        new("TotalCapture", TotalCaptureReader.Recognizes, TotalCaptureReader.Read),
        new("Xsens log", XsensLogReader.Recognizes, XsensLogReader.Read),
        new("WitMotion log", WitMotionLogReader.Recognizes, WitMotionLogReader.Read),
    ];

    /// <summary>
    /// Whether a file is one that a session names, for formats whose other files hold something else.
    /// </summary>
    public Func<FileHead, bool> Leads { get; private init; } = _ => true;

    public static ImuFormat? Recognize(FileHead head) => Array.Find(All, format => format.Recognizes(head));

    /// <summary>Reads an IMU's file in whichever format it has. One that is not recognised gets the messages of our own.</summary>
    public static ImuFile ReadAny(ImuSettings imu, List<ImuSample> scratch)
    {
        var path = imu.File!;
        var head = FileHead.Read(path, imu.Location);
        using var text = TextFile.Open(path, imu.Location);
        var reading = new ImuReading(text, head, imu.FileRateHz, new(path, scratch));
        if (imu.Columns is { } named)
            NamedColumnsReader.Read(reading, named);
        else if (Recognize(head) is { } format)
            format.Read(reading);
        else if (head.Opening == 0 || head.HasAny("time", "qx", "ax"))
            Own.Read(reading);
        else
            throw Unknown(head);
        return reading.Found.Sensors.Count > 0
            ? reading.Found
            : throw reading.Fault("The file has no rows of data.", "Check that the recording was saved.");
    }

    private static InputException Unknown(FileHead head) => new(
        new(head.Path, 1),
        "No header was found that tells its format. "
            + $"The file begins {Spelling.Quote(head.Lines[0].Replace('\t', ' '))}.",
        "Name its columns in the session, as 'viplive init' proposes. Or give one of these, as it was written: "
            + $"{string.Join(", ", All.Select(format => format.Name))}.");
}

/// <summary>What a reader is given.</summary>
/// <param name="RateHz">The session's rate for a file that only counts its rows.</param>
/// <param name="Found">Where it puts what it reads.</param>
internal sealed record ImuReading(TextFile Text, FileHead Head, double? RateHz, ImuFile Found)
{
    public const string NoRate = "Its rows are counted, not timed, and it does not state their rate.";

    /// <summary>A fault of the file as a whole.</summary>
    public InputException Fault(string cause, string remedy) => new(new(Text.Path), cause, remedy);

    /// <summary>The session's rate, or else the one that the file states.</summary>
    public double RequireRate(double? statedHz = null) =>
        RateHz ?? statedHz ?? throw Fault(NoRate, "Give its [[imus]] table the rate, such as rate_hz = 100.");
}
