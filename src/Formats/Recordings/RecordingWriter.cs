using System.Globalization;
using Google.Protobuf;
using VipLive.Contracts;

namespace VipLive.Formats;

/// <summary>Puts a recording's messages on their topics, and closes a chunk twice a second.</summary>
internal sealed class RecordingWriter
{
    private const double ChunkSeconds = 0.5;
    private const int ChunkBytes = 1 << 20;

    private readonly RecordingHeader header;
    private readonly McapWriter mcap;
    private readonly int[] sensorChannels;
    private readonly (int Control, int Calibration, int Poses) channels;
    private double lastTickSeconds;
    private double closedSeconds;

    /// <summary>Writes the header at once.</summary>
    public RecordingWriter(Stream stream, RecordingHeader header, int format = RecordingHeader.Format, Version? release = null)
    {
        this.header = header;
        lastTickSeconds = header.StartSeconds;
        closedSeconds = header.StartSeconds;
        release ??= RecordingHeader.ThisRelease;
        var metadata = new Dictionary<string, string>
        {
            [RecordingHeader.FormatKey] = format.ToString(CultureInfo.InvariantCulture),
            [RecordingHeader.ReleaseKey] = release.ToString(),
        };
        mcap = new(stream, $"VipLive {release}", RecordingHeader.MetadataName, metadata);
        var session = mcap.AddChannel("/session", V1.RecordedSession.Descriptor);
        sensorChannels = Array.ConvertAll(
            header.Session.Sensors(),
            sensor => mcap.AddChannel(
                $"/{sensor.KindName}/{header.Session.IdOf(sensor)}", RecordedReadings.TypeOf(sensor.Kind)));
        channels = (
            mcap.AddChannel("/control", V1.RecordedControl.Descriptor),
            mcap.AddChannel("/calibration", V1.RecordedCalibration.Descriptor),
            mcap.AddChannel("/poses", V1.RecordedTick.Descriptor));
        mcap.Add(session, Nanoseconds(header.StartSeconds), Nanoseconds(header.StartSeconds), header.ToMessage());
        Flush();
    }

    public long WrittenBytes => mcap.WrittenBytes;

    /// <summary>Up to the last tick that the stream has been given.</summary>
    public double WrittenSeconds => closedSeconds - header.StartSeconds;

    public void Write(IMessage message)
    {
        var (channel, arrivalSeconds, timeSeconds) = message switch
        {
            _ when message.ToLabel() is { } label =>
                (sensorChannels[header.Session.PlaceOf(label.Sensor)], label.ArrivalSeconds, label.TimeSeconds),
            V1.RecordedControl control => (channels.Control, control.TimeSeconds, control.TimeSeconds),
            V1.RecordedCalibration done => (channels.Calibration, done.TimeSeconds, done.TimeSeconds),
            V1.RecordedTick tick => (channels.Poses, lastTickSeconds = tick.TimeSeconds, tick.TimeSeconds),
            _ => throw new ArgumentException($"A recording has no topic for {message.Descriptor.Name}.", nameof(message)),
        };
        mcap.Add(channel, Nanoseconds(arrivalSeconds), Nanoseconds(timeSeconds), message);
        if (lastTickSeconds - closedSeconds >= ChunkSeconds || mcap.OpenChunkBytes >= ChunkBytes)
            Flush();
    }

    public void Flush()
    {
        mcap.CloseChunk();
        closedSeconds = lastTickSeconds;
    }

    public void Finish()
    {
        Flush();
        mcap.Finish();
    }

    /// <summary>MCAP's tools expect Unix time. A wild stamp stays whole in its message, and is only limited here.</summary>
    private long Nanoseconds(double seconds)
    {
        const double LongestSeconds = 1e9;
        var sinceStart = double.IsFinite(seconds) ? Math.Clamp(seconds - header.StartSeconds, -LongestSeconds, LongestSeconds) : 0;
        return Math.Max(0, (header.StartTime - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick + (long)(sinceStart * 1e9));
    }
}
