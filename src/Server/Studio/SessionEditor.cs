using Grpc.Core;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Keeps track of how the session file differs from the running session, and of the wish to restart from it.</summary>
/// <param name="path">Null if the session did not come from a file that can be changed.</param>
/// <param name="checkData">Throws what starting a session would, about the files that it names.</param>
internal sealed class SessionEditor(Session running, string? path, Action<Session> checkData) : IDisposable
{
    private readonly Lock editing = new();
    private readonly CancellationTokenSource restart = new();
    private volatile V1.Setup setup = Describe(running, running, path);
    private volatile Session? next;

    /// <summary>Another object after each change.</summary>
    public V1.Setup Setup => setup;

    public CancellationToken Restarting => restart.Token;

    public V1.Setup Assign(V1.AssignSensorRequest request)
    {
        var sensor = running.Imus.FirstOrDefault(imu => imu.Id == request.ImuId && imu.SubjectIndex is not null)
            ?? throw NotFound("worn IMU", request.ImuId);
        Requests.ChooseSubjects(running, [request.SubjectId]);
        if (Enum.GetValues<Segment>().Where(known => known.Name() == request.Segment).ToArray() is not [var segment])
            throw NotFound("segment", request.Segment);
        lock (editing)
            return setup = Describe(running, WithFile(file => SensorAssignment.Save(file, sensor, request.SubjectId, segment)), path);
    }

    /// <summary>Reads the files first, so that a mistake in them does not end a session that is running.</summary>
    public void Restart()
    {
        next = WithFile(file =>
        {
            var session = SessionFile.Parse(TextFile.ReadAll(file), file);
            var saved = Outdates(session) ? null : SavedCalibrationFile.Load(session);
            checkData(session with { Calibration = session.Calibration with { Saved = saved } });
            return session;
        });
        _ = restart.CancelAsync();
    }

    /// <summary>Whether the next start must not take up what the running session has saved.</summary>
    public bool IsCalibrationOutdated() => next is { } session ? Outdates(session) : setup.NeedsRestart;

    /// <summary>
    /// A calibration belongs to the sensors as they were worn, and must not be taken up once they have moved.
    /// </summary>
    /// <returns>Where it now is. Null if there was none.</returns>
    public static string? SetCalibrationAside(Session session)
    {
        if (session.Calibration.File is not { } file || !File.Exists(file))
            return null;
        File.Move(file, $"{file}.old", overwrite: true);
        return $"{file}.old";
    }

    public void Dispose() => restart.Dispose();

    private static RpcException NotFound(string kind, string name) =>
        new(new(StatusCode.NotFound, $"There is no {kind} {Spelling.Quote(name)}."));

    private static V1.Setup Describe(Session running, Session saved, string? path)
    {
        V1.SensorPlace[] Places(Session session) =>
        [
            .. from sensor in running.Imus
               let index = SensorAssignment.IndexOf(session, sensor)
               where index >= 0 && session.Imus[index].SubjectIndex is not null
               let imu = session.Imus[index]
               select new V1.SensorPlace
               {
                   ImuId = sensor.Id,
                   SubjectId = session.Subjects[imu.SubjectIndex!.Value].Id,
                   Segment = imu.Segment.Name(),
                   Address = sensor.Device?.Address ?? "",
               },
        ];
        return new()
        {
            SessionFile = Path.GetFileName(path) ?? "",
            CalibrationPose = running.Calibration.Pose.Name(),
            Places = { Places(saved) },
            NeedsRestart = !Places(saved).SequenceEqual(Places(running)),
            BrowserCameraIds = { running.Cameras.Where(camera => camera.IsBrowser).Select(camera => camera.Id) },
        };
    }

    private bool Outdates(Session changed)
    {
        if (changed.Calibration.File != running.Calibration.File)
            return false;
        try
        {
            SavedCalibrationFile.Load(changed);
        }
        catch (InputException error)
        {
            ServerLog.Shared.FileUnusable(error.Location.Path, error);
            return true;
        }

        // A saved calibration does not say which device was worn where.
        return Describe(running, changed, path).NeedsRestart;
    }

    private Session WithFile(Func<string, Session> use) => Requests.Refusing(StatusCode.FailedPrecondition, () =>
        use(path ?? throw new InputException(
            default, "This session has no session file.", "Run 'viplive serve SESSION'.")));
}
