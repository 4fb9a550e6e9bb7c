using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Watching;

/// <summary>
/// The last pictures, assignments and poses. The tick writes them without waiting, and any thread may read them.
/// </summary>
internal sealed class RecentSightings(Session session)
{
    private const double KeptSeconds = 2;
    private const int KeptPictures = 16;

    private readonly Ring<KeypointFrame>[] pictures =
        [.. session.Cameras.Select(_ => new Ring<KeypointFrame>(KeptPictures))];
    private readonly Ring<TickResult> ticks = new((int)(KeptSeconds * session.RateHz));

    public void Add(in Measurement measurement)
    {
        if (measurement.Value is KeypointFrame frame)
            pictures[measurement.Sensor.Index].Add(frame);
    }

    public void Add(TickResult result) => ticks.Add(result);

    /// <summary>The newest picture but one, since the newest may not have been given to subjects yet.</summary>
    public KeypointFrame? SettledPicture(int cameraIndex) =>
        pictures[cameraIndex].NewestFirst().Take(2).LastOrDefault();

    public KeypointFrame? Picture(int cameraIndex, long frameIndex) =>
        pictures[cameraIndex].NewestFirst().FirstOrDefault(frame => frame.Index == frameIndex);

    /// <summary>For each person in a picture, the subject that they were taken for.</summary>
    public int?[] SubjectsIn(int cameraIndex, KeypointFrame frame)
    {
        var subjects = new int?[frame.People.Count];
        foreach (var (camera, index, detection, subject) in ticks.NewestFirst().SelectMany(tick => tick.Assignments))
        {
            if (camera == cameraIndex && index == frame.Index && detection < subjects.Length)
                subjects[detection] = subject;
        }

        return subjects;
    }

    /// <summary>The poses of the kept tick that is nearest to this time.</summary>
    public IReadOnlyList<SubjectPose> PosesAt(double timeSeconds) =>
        ticks.NewestFirst()
            .Select(tick => tick.Newest)
            .Where(poses => poses.Count > 0)
            .MinBy(poses => Math.Abs(poses[0].TimeSeconds - timeSeconds)) ?? [];

    /// <summary>For one writer. A reader that it overtakes sees newer items in place of the oldest.</summary>
    private sealed class Ring<T>(int capacity)
        where T : class
    {
        private readonly T[] items = new T[capacity];
        private long count;

        public void Add(T item)
        {
            items[count % capacity] = item;
            Volatile.Write(ref count, count + 1);
        }

        public IEnumerable<T> NewestFirst()
        {
            var end = Volatile.Read(ref count);
            for (var index = end - 1; index >= Math.Max(0, end - capacity); index--)
                yield return items[index % capacity];
        }
    }
}
