using VipLive.Acquisition;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli.Live;

/// <summary>Sessions with live sensors, which have no take until they are recorded.</summary>
internal static class DeviceInput
{
    /// <summary>Its devices, and beside them any files that it names, which then set the clock.</summary>
    public static ISource[] Sources(Take take) =>
        [new Drivers(take.Session, SystemBluetooth.Central(TimeProvider.System)), .. Playback.Of(take)];

    public static DeviceScanner CreateScanner(SessionClock clock) =>
        new(clock, SystemBluetooth.Central(clock.Time), new HidSharpHost());

    public static void RequireNone(Session session)
    {
        if (session.LiveSensors().FirstOrDefault() is ({ } id, var location))
        {
            throw new InputException(
                location,
                $"{Spelling.Quote(id)} is a live sensor, so this session has no data to solve yet.",
                "Record it with 'viplive serve SESSION --record take.mcap', then give take.mcap as INPUT.");
        }
    }

    /// <summary>All that can be checked without opening an IMU. Each camera is asked for a picture.</summary>
    public static async Task CheckAsync(Report report, Session session, CancellationToken cancellation)
    {
        var warnings = TakeInput.Open(session, isStrict: true).Warnings;
        report.Table(["Sensor", "Driver", "Address"], textColumns: 3, [
            .. session.Imus.Select(imu => new[] { imu.Id, imu.Device?.Driver.Name() ?? "file", imu.Device?.Address ?? imu.File ?? "" }),
            .. session.Trackers.Select(tracker =>
                new[] { tracker.Id, tracker.Driver?.Name() ?? "file", tracker.Serial ?? tracker.File ?? "" }),
            .. session.Cameras.Where(camera => camera.IsPushed).Select(camera => new[] { camera.Id, DeviceDriver.Grpc.Name(), "" })]);
        report.Lines("warning", warnings);
        foreach (var line in await LiveCameras.ProbeAsync(session, cancellation))
            report.Line(line);
        report.Line("The session file is valid. Its live sensors were not opened: 'viplive devices SESSION' shows whether they send.");
        report.Line("To check their data, record with 'viplive serve SESSION --record take.mcap', then check take.mcap.");
    }
}
