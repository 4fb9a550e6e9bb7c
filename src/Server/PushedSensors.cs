using Grpc.Core;
using VipLive.Acquisition;
using VipLive.Contracts;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>The sensors that gRPC clients feed, and which stream feeds each. Safe for any thread.</summary>
internal sealed class PushedSensors
{
    private const string Waiting = "Waiting for a client to call viplive.v1.IngestService/Push.";
    private const double LongestLeadSeconds = 1;
    private const float HighestConfidence = 1.5f;

    private readonly Lock gate = new();
    private readonly Session session;
    private readonly Dictionary<string, ImuFeed> imus = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Camera> cameras = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, TrackerFeed> trackers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<object, Client> owners = [];

    public PushedSensors(LivePipeline pipeline)
    {
        session = pipeline.Session;
        var imuChannels = session.Imus.Zip(pipeline.Intake.Of(SensorKind.Imu));
        var cameraChannels = session.Cameras.Zip(pipeline.Intake.Of(SensorKind.Camera));
        foreach (var (imu, channel) in imuChannels.Where(pair => pair.First.Device?.Driver == DeviceDriver.Grpc))
            (imus[imu.Id] = new(channel, pipeline.Clock)).ReportWaiting(Waiting);
        foreach (var (camera, channel) in cameraChannels.Where(pair => pair.First.IsPushed))
            (cameras[camera.Id] = new(camera.Layout, new(channel, pipeline.Clock))).Feed.ReportWaiting(Waiting);

        foreach (var feed in TrackerFeed.Of(session, TrackerDriver.Grpc, pipeline.Intake))
            (trackers[feed.Settings.Id] = feed).ReportWaiting(Waiting);
    }

    /// <summary>Returns how many of its readings were accepted.</summary>
    public int Push(Client client, V1.PushRequest request)
    {
        lock (gate)
        {
            return request.Samples.Count(sample => Push(client, sample))
                + request.Pictures.Count(picture => Push(client, picture))
                + request.TrackerPoses.Count(pose => Push(client, pose));
        }
    }

    public void Release(Client client)
    {
        lock (gate)
        {
            foreach (var (feed, reportWaiting) in client.Feeds.Where(
                entry => owners.GetValueOrDefault(entry.Key) == client))
            {
                owners.Remove(feed);
                reportWaiting($"Its client has gone. {Waiting}");
            }
        }
    }

    private static RpcException Invalid(FormattableString reason) =>
        new(new(StatusCode.InvalidArgument, FormattableString.Invariant(reason)));

    private static double CheckSessionTime(double seconds, SessionClock clock) =>
        seconds - clock.NowSeconds is not (> LongestLeadSeconds or < -Limits.GapSeconds)
            ? seconds
            : throw Invalid(
                $"session_seconds is {seconds}, but the session is at {clock.NowSeconds:F1}. For your own clock, use device_seconds.");

    private static DeviceSample Read(V1.PushedSample message) => message switch
    {
        { Orientation: { } orientation } => new(orientation.ToRotation(), message.Acceleration?.ToVector()),
        { Acceleration: { } force, AngularVelocity: { } rate } =>
            DeviceSample.FromRaw(force.ToVector(), rate.ToVector(), message.MagneticField?.ToVector()),
        _ => throw Invalid(
            $"A sample of {Spelling.Quote(message.ImuId)} has no orientation, nor acceleration and angular_velocity."),
    };

    private static Detection Read(V1.PushedPerson person, KeypointLayout layout)
    {
        var values = person.Keypoints;
        if (values.Count != 3 * layout.PointCount)
        {
            throw Invalid(
                $"A person has {values.Count} numbers, and the camera's layout {layout} has {3 * layout.PointCount}.");
        }
        var points = new Keypoint[layout.PointCount];
        for (var point = 0; point < points.Length; point++)
        {
            var x = values[3 * point];
            var y = values[3 * point + 1];
            var confidence = values[3 * point + 2];
            if (confidence > HighestConfidence)
                throw Invalid($"A confidence is {confidence}. Give x, y and a confidence from 0 to 1.");
            if (float.IsFinite(x + y) && confidence > 0)
                points[point] = new(x, y, Math.Min(confidence, 1));
        }

        return new(points);
    }

    private static T Find<T>(Dictionary<string, T> pushed, string id, string kind, IEnumerable<string> allIds)
    {
        if (pushed.TryGetValue(id, out var sensor))
            return sensor;
        var known = string.Join(", ", pushed.Keys);
        throw new RpcException(
            allIds.Contains(id, StringComparer.OrdinalIgnoreCase)
                ? new(
                    StatusCode.FailedPrecondition,
                    $"The {kind} {Spelling.Quote(id)} needs driver = \"grpc\" in the session file.")
                : new(
                    StatusCode.NotFound,
                    $"There is no {kind} {Spelling.Quote(id)}. Those with the grpc driver are: {known}."));
    }

    private bool Push(Client client, V1.PushedSample message)
    {
        var feed = Find(imus, message.ImuId, "IMU", session.Imus.Select(imu => imu.Id));
        var sample = Read(message) with { DeviceSeconds = message.HasDeviceSeconds ? message.DeviceSeconds : null };
        double? timeSeconds = message.HasSessionSeconds ? CheckSessionTime(message.SessionSeconds, feed.Clock) : null;
        Claim(client, feed, message.ImuId);
        return feed.Add(sample, timeSeconds);
    }

    private bool Push(Client client, V1.PushedTrackerPose message)
    {
        var feed = Find(trackers, message.TrackerId, "tracker", session.Trackers.Select(tracker => tracker.Id));
        if (message is not { Position: { } position, Rotation: { } rotation })
            throw Invalid($"A pose of {Spelling.Quote(message.TrackerId)} lacks its position or its rotation.");

        double? timeSeconds = message.HasSessionSeconds ? CheckSessionTime(message.SessionSeconds, feed.Clock)
            : message.HasDeviceSeconds ? null
            : feed.Clock.NowSeconds;
        Claim(client, feed, message.TrackerId);
        return feed.Add(
            new(position.X, position.Y, position.Z),
            new(rotation.W, rotation.X, rotation.Y, rotation.Z),
            message.HasDeviceSeconds ? message.DeviceSeconds : null,
            timeSeconds);
    }

    private bool Push(Client client, V1.PushedPicture message)
    {
        var camera = Find(cameras, message.CameraId, "camera", session.Cameras.Select(entry => entry.Id));
        if (message.People.Count > Limits.DetectionsPerFrame)
        {
            throw Invalid(
                $"A picture has {message.People.Count} people, and the limit is {Limits.DetectionsPerFrame}.");
        }
        Detection[] people = [.. message.People.Select(person => Read(person, camera.Layout))];
        double? timeSeconds = message.HasSessionSeconds
            ? CheckSessionTime(message.SessionSeconds, camera.Feed.Clock)
            : null;
        double? deviceSeconds = message.HasDeviceSeconds ? message.DeviceSeconds : null;
        Claim(client, camera.Feed, message.CameraId);
        if (camera.Feed.Admit(deviceSeconds, timeSeconds) is not { } seconds)
            return false;
        camera.Feed.Write(new(camera.PictureCount++, seconds, people), seconds, deviceSeconds);
        return true;
    }

    private void Claim<T>(Client client, Feed<T> feed, string id)
        where T : IStamped
    {
        if (client.Feeds.TryAdd(feed, feed.ReportWaiting))
        {
            owners[feed] = client;
            feed.Restart();
        }
        else if (owners.GetValueOrDefault(feed) != client)
        {
            throw new RpcException(new(StatusCode.Aborted, $"Another stream has taken over {Spelling.Quote(id)}."));
        }
    }

    /// <summary>One stream, and the feeds that it has written to.</summary>
    internal sealed class Client
    {
        public Dictionary<object, Action<string>> Feeds { get; } = [];
    }

    private sealed record Camera(KeypointLayout Layout, Feed<KeypointFrame> Feed)
    {
        public long PictureCount { get; set; }
    }
}
