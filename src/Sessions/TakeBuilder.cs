namespace VipLive.Sessions;

/// <summary>
/// Gathers measurements into a take. They are kept without their envelopes, since a take may last hours.
/// </summary>
internal sealed class TakeBuilder(Session session)
{
    private readonly List<List<ImuSample>> samples = [.. session.Imus.Select(_ => new List<ImuSample>())];
    private readonly List<List<KeypointFrame>> frames = [.. session.Cameras.Select(_ => new List<KeypointFrame>())];

    private readonly List<List<TrackerSample>> poses = [.. session.Trackers.Select(_ => new List<TrackerSample>())];

    /// <summary>Keeps what the tracker would accept: a value that is sound, and later than its sensor's last.</summary>
    public void Add(in Measurement measurement)
    {
        var index = measurement.Sensor.Index;
        if (measurement.Value is ImuSample { IsSound: true } sample)
            Keep(samples[index], sample with { ZUpFromSensor = sample.ZUpFromSensor.Normalized() });
        else if (measurement.Value is KeypointFrame frame)
            Keep(frames[index], frame);
        else if (measurement.Value is TrackerSample { IsSound: true } pose)
            Keep(poses[index], pose.Normalized());
    }

    public Take Finish() => new(session, samples.ConvertAll(Release), frames.ConvertAll(Release))
    {
        TrackerSamples = poses.ConvertAll(Release),
    };

    private static void Keep<T>(List<T> list, T item)
        where T : IStamped
    {
        if (list.Count == 0 || item.TimeSeconds > list[^1].TimeSeconds)
            list.Add(item);
    }

    /// <summary>Frees each list as it is copied, so that the take is never held twice.</summary>
    private static T[] Release<T>(List<T> list)
    {
        var items = list.ToArray();
        list.Clear();
        list.Capacity = 0;
        return items;
    }
}
