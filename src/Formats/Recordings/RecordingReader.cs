using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using VipLive.Contracts;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// One pass over a recording, in memory that does not grow with it. Every message that it gives fits the session.
/// </summary>
internal sealed class RecordingReader : IDisposable
{
    private static readonly Dictionary<string, MessageDescriptor> Types =
        V1.RecordedReflection.Descriptor.MessageTypes.ToDictionary(type => type.FullName);

    private readonly Stream stream;
    private readonly string path;
    private readonly McapReader mcap;
    private readonly IEnumerator<(string SchemaName, ReadOnlyMemory<byte> Data)> messages;
    private double lastTickSeconds = double.NegativeInfinity;

    /// <param name="stream">Seekable. It is disposed with this reader, or at once if it is refused.</param>
    /// <param name="path">What messages call it.</param>
    public RecordingReader(Stream stream, string path)
    {
        this.stream = stream;
        this.path = path;
        mcap = new(stream);
        messages = mcap.Messages().GetEnumerator();
        try
        {
            Header = ReadHeader();
        }
        catch (Exception error)
        {
            Dispose();
            if (IsMalformed(error))
                throw Unreadable(error);
            throw;
        }
    }

    public RecordingHeader Header { get; }

    /// <summary>
    /// Whether a file starts as MCAP does, whatever it is called. A pipe is left unread, and is not a recording.
    /// </summary>
    public static bool IsRecording(string path)
    {
        var file = File.Exists(path)
            ? File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)
            : null;
        if (file is not FileInfo { Exists: true, Length: > 0 })
            return false;
        using var stream = TextFile.OpenBytes(path);
        return stream.CanSeek && StartsWithMagic(stream);
    }

    /// <summary>
    /// The next message after the header, or null at the end. Messages of types from later releases are passed over.
    /// </summary>
    public IMessage? Read()
    {
        try
        {
            while (messages.MoveNext())
            {
                if (Types.TryGetValue(messages.Current.SchemaName, out var type))
                    return Checked(type.Parser.ParseFrom(messages.Current.Data.Span));
            }

            return null;
        }
        catch (Exception error) when (IsMalformed(error))
        {
            throw Unreadable(error);
        }
    }

    /// <summary>After the last message: what the user should know about the file's state.</summary>
    public IEnumerable<string> Warnings()
    {
        if (mcap.IsDamaged)
            yield return $"{path}: This recording is damaged. The parts that fail their checksums are left out.";
        if (!mcap.IsClosed)
        {
            var seconds = Math.Max(0, lastTickSeconds - Header.StartSeconds);
            var rest = mcap.UnreadBytes > 0 ? Invariant($", and its last {mcap.UnreadBytes} bytes cannot be") : "";
            yield return Invariant(
                $"{path}: This recording was cut short, or is still being written. {seconds:0.0} s of it can be read{rest}.");
        }
    }

    public void Dispose()
    {
        messages.Dispose();
        stream.Dispose();
    }

    private static bool StartsWithMagic(Stream stream)
    {
        Span<byte> head = stackalloc byte[Mcap.Magic.Length];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        return Mcap.Magic.StartsWith(head);
    }

    private static bool IsMalformed(Exception error) => error is InvalidDataException or InvalidProtocolBufferException;

    private InputException Unreadable(Exception error) =>
        new(
            new(path),
            $"This recording cannot be read. {error.Message}",
            "Use the file as VipLive wrote it, or another copy.",
            error);

    private RecordingHeader ReadHeader()
    {
        if (!StartsWithMagic(stream))
            throw new InvalidDataException("It is not an MCAP file.");
        var hasMessage = messages.MoveNext();

        // The version comes first, since nothing else need be the same in another.
        var format = mcap.Metadata.GetValueOrDefault((RecordingHeader.MetadataName, RecordingHeader.FormatKey));
        if (format is not null && format != RecordingHeader.Format.ToString(CultureInfo.InvariantCulture))
        {
            var cause = $"This recording has format {Spelling.Quote(format)}, and this VipLive reads format "
                + $"{RecordingHeader.Format}.";
            throw new InputException(new(path), cause, "Update VipLive.");
        }

        if (format is null && (hasMessage || mcap.IsClosed))
        {
            throw new InputException(
                new(path), "This MCAP file is not a VipLive recording.", "Record one with serve --record.");
        }
        if (!hasMessage || messages.Current.SchemaName != V1.RecordedSession.Descriptor.FullName)
        {
            throw new InputException(
                new(path), "This recording is cut or damaged within its header.", "Use another copy.");
        }
        try
        {
            return RecordingHeader.From(V1.RecordedSession.Parser.ParseFrom(messages.Current.Data.Span), path);
        }
        catch (Exception error) when (error is InputException or InvalidDataException && LaterRelease() is { } release)
        {
            // Its session was valid there, so advice on spelling would mislead.
            var cause = $"VipLive {release} made this recording, with something that {RecordingHeader.ThisRelease} "
                + "does not know.";
            throw new InputException(
                new(path), $"{cause} {(error as InputException)?.Cause ?? error.Message}", "Update VipLive.");
        }
    }

    private Version? LaterRelease() =>
        Version.TryParse(
            mcap.Metadata.GetValueOrDefault((RecordingHeader.MetadataName, RecordingHeader.ReleaseKey)),
            out var release) && release > RecordingHeader.ThisRelease ? release : null;

    private IMessage Checked(IMessage message)
    {
        var session = Header.Session;
        var fits = message switch
        {
            _ when message.ToLabel() is { } label =>
                RecordedReadings.Fits(message, session) && double.IsFinite(label.ArrivalSeconds),
            V1.RecordedControl control => control.SubjectIndex < session.Subjects.Count,
            V1.RecordedCalibration done => done.SubjectIndex < session.Subjects.Count
                && double.IsFinite(done.EndSeconds - done.StartSeconds),
            V1.RecordedTick tick => double.IsFinite(tick.TimeSeconds) && tick.TimeSeconds > lastTickSeconds,
            _ => true,
        };
        lastTickSeconds = (message as V1.RecordedTick)?.TimeSeconds ?? lastTickSeconds;
        return fits
            ? message
            : throw new InvalidDataException($"A {message.Descriptor.Name} does not fit its session.");
    }
}
