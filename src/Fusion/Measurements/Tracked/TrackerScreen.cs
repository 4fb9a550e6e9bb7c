using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>
/// Passes on the samples of trackers that are being worn, in one unbroken world. A headset that jumps has been
/// recentred, and the jump is taken out of every later sample. Anything else that jumps is left out until it can have
/// got there. Live tracking and refinement share it, so it uses no later sample.
/// </summary>
internal sealed class TrackerScreen(Session session, TrackedOptions options)
{
    // The devices' samples of one instant come in any order.
    private const double RecentringSeconds = 0.1;
    private const double HandAgility = 3;

    private readonly Device[] devices =
    [
        .. session.Trackers.Select(tracker => new Device(
            tracker,
            session.HeadsetOf(tracker.SubjectIndex)!.Value,
            new(options.GreatestAccelerationRatio * (tracker.IsHeadset ? 1 : HandAgility), options))),
    ];

    private readonly Rotation?[] trunks = new Rotation?[session.Subjects.Count];
    private FloorMove worldFromEarlierSpace;
    private double recentredSeconds = double.NegativeInfinity;

    /// <summary>The trackers' space as it is now.</summary>
    public FloorMove WorldFromSpace { get; private set; }

    public int RecentringCount { get; private set; }

    /// <summary>The IMU that tells whether a subject's trunk turns.</summary>
    public static int? TrunkImu(Session session, int subject) => HeldPose.Worn(session, subject)
        .Where(imu => session.Imus[imu].Segment is Segment.Pelvis or Segment.Chest)
        .Cast<int?>()
        .MaxBy(imu => session.Imus[imu!.Value].Segment);

    /// <summary>A whole take's. With hindsight, a device was put down when it came to rest.</summary>
    public static TrackerTrack[] Tracks(Take take, TrackedOptions options)
    {
        var screen = new TrackerScreen(take.Session, options);
        var kept = take.TrackerSamples.Select(samples => new List<TrackerSample>(samples.Length)).ToArray();
        var trunkImus = take.Session.Trackers.Select(tracker => TrunkImu(take.Session, tracker.SubjectIndex)).ToArray();
        var next = new PriorityQueue<(int Tracker, int Row), (double Seconds, Segment Segment)>();

        void Queue(int tracker, int row)
        {
            if (row < take.TrackerSamples[tracker].Length)
            {
                next.Enqueue(
                    (tracker, row),
                    (take.TrackerSamples[tracker][row].TimeSeconds, take.Session.Trackers[tracker].Segment));
            }
        }

        for (var tracker = 0; tracker < kept.Length; tracker++)
            Queue(tracker, 0);

        while (next.TryDequeue(out var due, out var order))
        {
            var (tracker, row) = due;
            if (trunkImus[tracker] is { } imu
                && Stamps.CountUpTo<ImuSample>(take.ImuSamples[imu], order.Seconds) is > 0 and var count)
            {
                screen.SeeTrunk(take.Session.Trackers[tracker].SubjectIndex, take.ImuSamples[imu][count - 1]);
            }

            if (screen.Admit(tracker, take.TrackerSamples[tracker][row]) is { } admitted)
                kept[tracker].Add(admitted);

            while (screen.devices[tracker] is { IsPutDown: true, Rest: { } rest }
                && kept[tracker] is [.., var last] && last.TimeSeconds > rest.Pose.TimeSeconds)
            {
                kept[tracker].RemoveAt(kept[tracker].Count - 1);
            }

            Queue(tracker, row + 1);
        }

        return Array.ConvertAll(kept, samples => new TrackerTrack(samples.ToArray()));
    }

    public void SeeTrunk(int subject, in ImuSample sample) => trunks[subject] = sample.ZUpFromSensor;

    /// <summary>The sample in the world, or null if it is not to be used.</summary>
    public TrackerSample? Admit(int tracker, in TrackerSample inSpace)
    {
        var device = devices[tracker];
        if (inSpace.TimeSeconds <= device.Continuity.Last?.TimeSeconds || InWorld(device, inSpace) is not { } sample)
            return null;

        device.Continuity.Add(sample);
        var head = devices[device.Headset] is { IsPutDown: false, Continuity.Last: { } worn }
            && sample.TimeSeconds - worn.TimeSeconds < TrackerTrack.SilenceSeconds
            ? worn.Position
            : (Vector3D?)null;
        WatchRest(device, sample, head);

        var reachMeters =
            options.ReachShare * Math.Max(session.Subjects[device.Settings.SubjectIndex].HeightMeters, 1.7);
        var isOutOfReach = device.Settings.IsController && (sample.Position - head)?.Length > reachMeters;
        return device.IsPutDown || isOutOfReach ? null : sample;
    }

    private static TrackerSample Moved(FloorMove move, in TrackerSample sample) =>
        new(sample.TimeSeconds, move * sample.Position, move * sample.WorldFromDevice);

    private TrackerSample? InWorld(Device device, in TrackerSample inSpace)
    {
        var sample = Moved(WorldFromSpace, inSpace);
        if (device.Continuity.Allows(sample))
            return sample;

        var earlier = Moved(worldFromEarlierSpace, inSpace);
        var isRecent = inSpace.TimeSeconds - recentredSeconds < RecentringSeconds;
        if (!device.Settings.IsHeadset)
            return isRecent && device.Continuity.Allows(earlier) ? earlier : null;

        // The floor stays unless it has clearly moved too. A headset that comes straight back has only faltered.
        var expected = device.Continuity.Expected(inSpace.TimeSeconds);
        var move = FloorMove.Taking(inSpace.Position, expected.Position, Continuity.Yaw(inSpace, expected));
        if (Math.Abs(sample.Position.Y - expected.Position.Y) < device.Continuity.ReachMeters(sample))
            move = move with { Shift = move.Shift with { Y = WorldFromSpace.Shift.Y } };
        if (isRecent && device.Continuity.Allows(earlier))
            move = worldFromEarlierSpace;

        worldFromEarlierSpace = WorldFromSpace;
        WorldFromSpace = move;
        recentredSeconds = inSpace.TimeSeconds;
        RecentringCount++;
        return Moved(move, inSpace);
    }

    /// <summary>What keeps quite still while its wearer moves is no longer on them.</summary>
    private void WatchRest(Device device, in TrackerSample sample, Vector3D? head)
    {
        var trunk = trunks[device.Settings.SubjectIndex];
        if (device.Rest is not { } rest
            || (sample.Position - rest.Pose.Position).Length > options.StillMeters
            || sample.WorldFromDevice.AngleTo(rest.Pose.WorldFromDevice) > options.StillRadians)
        {
            device.Rest = new(sample, head, trunk);
            device.IsPutDown = false;
            return;
        }

        // A planted foot keeps as still.
        device.IsPutDown |= (device.Settings.IsHeadset || device.Settings.IsController)
            && ((head - rest.Head)?.Length > options.WearerMeters
                || (trunk is { } now && rest.Trunk?.AngleTo(now) > options.WearerRadians));
    }

    /// <summary>Where a device came to rest, and how its wearer was then.</summary>
    private readonly record struct Rest(TrackerSample Pose, Vector3D? Head, Rotation? Trunk);

    private sealed record Device(TrackerSettings Settings, int Headset, Continuity Continuity)
    {
        public Rest? Rest { get; set; }

        public bool IsPutDown { get; set; }
    }
}
