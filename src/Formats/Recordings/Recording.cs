using Google.Protobuf;
using VipLive.Contracts;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>A recording that has been read through once. It keeps only its few events; samples and poses stay on the disk.</summary>
internal sealed class Recording
{
    private readonly string path;
    private readonly Func<Stream> open;
    private readonly long messageCount;
    private readonly double longestPauseSeconds;

    /// <param name="open">Gives the bytes anew for each pass.</param>
    public Recording(string path, Func<Stream> open)
    {
        this.path = path;
        this.open = open;
        using var reader = new RecordingReader(open(), path);
        var endSeconds = (Header = reader.Header).StartSeconds;
        var hasReadings = false;
        var hasNorth = new bool?[Session.Imus.Count];
        for (; reader.Read() is { } message; messageCount++)
        {
            hasReadings = hasReadings || message.ToLabel() is not null;
            if (message is V1.RecordedSample sample && hasNorth[sample.ImuIndex] != true)
                hasNorth[sample.ImuIndex] = sample.AngularVelocity is null || sample.MagneticField is not null;
            if (message is V1.RecordedTick tick)
            {
                longestPauseSeconds = Math.Max(longestPauseSeconds, tick.TimeSeconds - endSeconds);
                endSeconds = tick.TimeSeconds;
            }
            if (message is V1.RecordedControl control)
                Controls.Add(control);
            if (message is V1.RecordedCalibration calibration)
                Calibrations.Add(calibration);
        }

        Header = Header with { Session = RawSamples.FreeHeadings(Session, imu => hasNorth[imu] == false) };
        Span = new(Header.StartSeconds, endSeconds);
        Warnings = [.. reader.Warnings()];
        if (!hasReadings)
            throw NoSamples();
    }

    public string Path => path;
    public RecordingHeader Header { get; }
    public Session Session => Header.Session;

    /// <summary>From the first tick to the last.</summary>
    public TimeRange Span { get; }

    public List<V1.RecordedControl> Controls { get; } = [];
    public List<V1.RecordedCalibration> Calibrations { get; } = [];
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Null if the file is something else.</summary>
    public static Recording? TryOpen(string path) => RecordingReader.IsRecording(path) ? new(path, () => TextFile.OpenBytes(path)) : null;

    /// <summary>Read as they are asked for. A file that is still growing gives the same messages each time.</summary>
    public IEnumerable<IMessage> Messages()
    {
        using var reader = new RecordingReader(open(), path);
        for (long count = 0; count < messageCount && reader.Read() is { } message; count++)
            yield return message;
    }

    /// <summary>Every reading that the tracker accepted: those that are sound, and later than their sensor's last.</summary>
    public Take ToTake()
    {
        if (Span.DurationSeconds > Limits.TakeSeconds)
        {
            var cause = Invariant($"This recording runs past the limit of {Limits.TakeSeconds / 3600} hours for a whole take.");
            throw new InputException(new(path), cause, "Use track, or play it with serve and record the part that you need.");
        }

        if (longestPauseSeconds > Limits.GapSeconds)
        {
            var cause = Invariant($"Time jumps by {longestPauseSeconds:G6} s in this recording, and the limit is {Limits.GapSeconds} s.");
            throw new InputException(new(path), cause, "Use track, which passes over the gap.");
        }

        // A stamp far outside the recording would stretch the take to reach it.
        var near = new TimeRange(Span.StartSeconds - Limits.GapSeconds, Span.EndSeconds + Limits.GapSeconds);
        var builder = new TakeBuilder(Session);
        foreach (var message in Messages())
        {
            if (message.ToReading() is { } reading && near.Contains(reading.Value.TimeSeconds))
                builder.Add(reading.Measurement);
        }

        var take = builder.Finish();
        return take.HasData() ? take : throw NoSamples();
    }

    private InputException NoSamples() =>
        new(new(path), "This recording holds no samples: it ended at once, or no sensor was sending.", "Record again.");
}
