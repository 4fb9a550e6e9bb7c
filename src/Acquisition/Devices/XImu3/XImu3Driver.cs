using System.Text.Json;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Sets an x-IMU3's outputs without saving them, and streams from it.</summary>
/// <param name="rateHz">Null for 100.</param>
internal sealed class XImu3Driver(IByteLink link, ImuFeed feed, int? rateHz) : ISerialDriver
{
    private const int SamplingHz = 400;
    private const int Attempts = 3;
    private const int MessagesToTrust = 3;
    private const double AnswerSeconds = 0.4;
    private const string WorldKey = "ahrs_axes_convention";

    private readonly Framer framer = new(Lines.MeasureBinary);
    private readonly int wantedHz = rateHz ?? 100;
    private List<(string Key, int? Value)> unanswered = [];
    private int dataCount;
    private Rotation eastNorthUpFromWorld = EastNorthUpFrom(convention: "0");
    private XImu3Message.Data? orientation;
    private XImu3Message.Data? inertial;

    /// <summary>USB ignores the rate. The others are for the serial connector.</summary>
    public static IReadOnlyList<int> BaudRates { get; } = [115_200, 921_600, 460_800, 230_400];

    /// <summary>Whether these bytes are an x-IMU3's, which streams from the moment it is plugged in.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> bytes)
    {
        var framer = new Framer(Lines.MeasureBinary);
        framer.Push(bytes);
        var count = 0;
        while (count < MessagesToTrust && framer.TryRead(out var line))
            count = XImu3Message.Read(line) switch { null => 0, XImu3Message.Data => count + 1, _ => count };
        return count == MessagesToTrust;
    }

    public async Task<bool> DetectAsync(CancellationToken cancellation) =>
        await CommandAsync([("ping", null)], cancellation) || dataCount >= MessagesToTrust;

    public async Task StreamAsync(CancellationToken cancellation)
    {
        // The world is asked for and not set, since a change would leave the sensor's filter to swing round.
        // A sensor that never answers, as on a one-way line, is used as it is set up.
        var divisor = SamplingHz / wantedHz;
        await CommandAsync(
            [
                (WorldKey, null), ("ahrs_message_type", 0), ("ahrs_message_rate_divisor", divisor),
                ("inertial_message_rate_divisor", divisor),
            ],
            cancellation);
        await CommandAsync([("apply", null)], cancellation);

        feed.Restart();
        for (var watchdog = new Watchdog(feed); !watchdog.HasExpired();)
        {
            framer.Push((await link.ReadAsync(Watchdog.LookSeconds, cancellation)).Span);
            while (framer.TryRead(out var line))
                Take(XImu3Message.Read(line));
        }

        throw new DeviceException(
            "The sensor sends no orientation. Check its battery, and that data messages are enabled for this link.");
    }

    private static Rotation EastNorthUpFrom(string convention) => convention switch
    {
        "1" => Rotation.Identity,
        "2" => new(0, Math.Sqrt(0.5), Math.Sqrt(0.5), 0), // North, east, down.
        _ => Rotation.AboutZ(Math.PI / 2), // North, west, up: the factory's setting.
    };

    /// <summary>
    /// Sends commands, each again if need be, and returns whether all were answered. Data is passed over.
    /// </summary>
    /// <param name="commands">Without a value, a command acts, or reads a setting.</param>
    private async Task<bool> CommandAsync(List<(string Key, int? Value)> commands, CancellationToken cancellation)
    {
        unanswered = commands;
        for (var attempt = 0; attempt < Attempts && unanswered.Count > 0; attempt++)
        {
            foreach (var (key, value) in unanswered)
            {
                var json = JsonSerializer.SerializeToUtf8Bytes(new Dictionary<string, int?> { [key] = value });
                await link.WriteAsync([.. json, (byte)'\n'], cancellation);
            }

            var endSeconds = feed.Clock.NowSeconds + AnswerSeconds;
            while (unanswered.Count > 0 && feed.Clock.NowSeconds < endSeconds)
            {
                framer.Push((await link.ReadAsync(endSeconds - feed.Clock.NowSeconds, cancellation)).Span);
                while (unanswered.Count > 0 && framer.TryRead(out var line))
                    Note(XImu3Message.Read(line));
            }
        }

        return unanswered.Count == 0;
    }

    private void Note(XImu3Message? message)
    {
        dataCount += message is XImu3Message.Data ? 1 : 0;
        if (message is not XImu3Message.Answer answer)
            return;
        unanswered.RemoveAll(command => XImu3Message.IsSameKey(command.Key, answer.Key));
        if (XImu3Message.IsSameKey(answer.Key, WorldKey))
            eastNorthUpFromWorld = EastNorthUpFrom(answer.Json);
    }

    /// <summary>An orientation waits for the acceleration of its instant, which may come before or behind it.</summary>
    private void Take(XImu3Message? message)
    {
        switch (message)
        {
            case null:
                feed.CountGarbage();
                break;
            case XImu3Message.Data { Letter: XImu3Message.Battery } battery:
                feed.ReportBattery(battery.Values[0] / 100);
                break;
            case XImu3Message.Data { Letter: XImu3Message.Inertial } data:
                inertial = data;
                break;
            case XImu3Message.Data data:
                Send(force: null);
                orientation = data;
                break;
            default:
                Note(message);
                break;
        }

        // The two are counted down apart, so their stamps may differ by up to half a period.
        var apartSeconds = orientation?.DeviceSeconds - inertial?.DeviceSeconds;
        if (inertial is { Values: [.., var x, var y, var z] } && Math.Abs(apartSeconds ?? 1) <= 0.55 / wantedHz)
        {
            Send(new Vector3D(x, y, z) * ImuSample.GravityMetersPerSecondSquared);
            inertial = null;
        }
    }

    private void Send(Vector3D? force)
    {
        if (orientation is { Values: [var w, var x, var y, var z] })
            feed.Add(new(eastNorthUpFromWorld * new Rotation(w, x, y, z), force, orientation.DeviceSeconds));
        orientation = null;
    }
}
