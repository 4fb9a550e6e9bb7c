using VipLive.Acquisition;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>Sessions with live sensors, which have no take until they are recorded.</summary>
internal static class DeviceInput
{
    /// <summary>The session at this path, if it has a live sensor.</summary>
    public static Session? Find(string path) => SessionFile.Load(path) is var session && session.LiveSensors().Any() ? session : null;

    /// <summary>Its devices, and beside them any files that it names, which then set the clock.</summary>
    public static LiveInput Open(Session session)
    {
        var take = TakeReader.Read(session);
        ISource[] sources =
        [
            new Drivers(session, new BlueZCentral(TimeProvider.System)),
            .. take.ImuSamples.Index().Where(imu => session.Imus[imu.Index].Device is null).Select(imu => Playback.OfImu(imu.Index, imu.Item)),
            .. take.KeypointFrames.Index().Where(camera => camera.Item.Length > 0).Select(camera => Playback.OfCamera(camera.Index, camera.Item)),
        ];
        var hasFiles = take.ImuSamples.Any(rows => rows.Length > 0) || take.KeypointFrames.Any(rows => rows.Length > 0);
        return new(session, sources, hasFiles ? take.Span().StartSeconds : 0);
    }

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

    /// <summary>All that can be checked without opening a device.</summary>
    public static void Check(Report report, Session session)
    {
        TakeReader.Read(session);
        report.Table(["Sensor", "Driver", "Address"], textColumns: 3, [
            .. session.Imus.Select(imu => new[] { imu.Id, imu.Device?.Driver.Name() ?? "file", imu.Device?.Address ?? imu.File ?? "" }),
            .. session.Cameras.Where(camera => camera.IsPushed).Select(camera => new[] { camera.Id, DeviceDriver.Grpc.Name(), "" })]);
        report.Line("The session file is valid. Its live sensors were not opened: 'viplive devices SESSION' shows whether they send.");
        report.Line("To check their data, record with 'viplive serve SESSION --record take.mcap', then check take.mcap.");
    }
}
