using System.Runtime.InteropServices;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>One subject's sightings by one camera, in order of time, resampled to the frames.</summary>
internal sealed class SightingTrack
{
    /// <summary>Sightings this close are interpolated between.</summary>
    public const double LongestGapSeconds = 0.15;

    private const double SpeedSpanSeconds = 0.04;

    // A keypoint that moves faster than any limb has jumped to something else, and nothing lies between its two places.
    private const double FastestMetersPerSecond = 12;

    // A keypoint at rest seems to move at up to this speed. Taken for motion, that would pin the delay to wherever it
    // started.
    private const double NoiseMetersPerSecond = 0.6;

    private readonly List<Sighting> sightings = [];

    public ReadOnlySpan<Sighting> Sightings => CollectionsMarshal.AsSpan(sightings);

    public double LatestSeconds => sightings.Count > 0 ? sightings[^1].TimeSeconds : double.NegativeInfinity;

    public void Add(Sighting sighting) => sightings.Insert(Stamps.CountUpTo(Sightings, sighting.TimeSeconds), sighting);

    public void Clear() => sightings.Clear();

    public void ForgetBefore(double timeSeconds) => sightings.RemoveRange(0, Stamps.CountUpTo(Sightings, timeSeconds));

    public ReadOnlySpan<Sighting> Between(double fromSeconds, double toSeconds) =>
        Sightings[Stamps.CountUpTo(Sightings, fromSeconds)..Stamps.CountUpTo(Sightings, toSeconds)];

    /// <summary>What the camera saw of a frame, given how late it stamps its pictures.</summary>
    public void Read(double timeSeconds, double delaySeconds, double stepSeconds, View view)
    {
        var all = Sightings;
        var stampSeconds = timeSeconds + delaySeconds;
        var later = Stamps.CountUpTo(all, stampSeconds);
        var earlier = later - 1;
        if (earlier < 0 || later == all.Length || all[later].TimeSeconds - all[earlier].TimeSeconds > LongestGapSeconds)
        {
            // With nothing to interpolate between, a sighting serves the nearest frame alone.
            earlier =
                later = earlier >= 0 && stampSeconds - all[earlier].TimeSeconds <= stepSeconds / 2 ? earlier : later;
            view.IsPresent = later < all.Length && Math.Abs(all[later].TimeSeconds - stampSeconds) <= stepSeconds / 2;
            if (!view.IsPresent)
                return;
            stampSeconds = all[later].TimeSeconds;
        }

        var before = all[earlier];
        var after = all[later];
        var first = earlier > 0 && stampSeconds - all[earlier - 1].TimeSeconds < 2 * SpeedSpanSeconds
            ? all[earlier - 1]
            : before;
        var last = later + 1 < all.Length && all[later + 1].TimeSeconds - stampSeconds < 2 * SpeedSpanSeconds
            ? all[later + 1]
            : after;
        var gapSeconds = after.TimeSeconds - before.TimeSeconds;
        var fraction = gapSeconds > 0 ? (stampSeconds - before.TimeSeconds) / gapSeconds : 0;
        view.IsPresent = true;
        view.DelaySeconds = stampSeconds - timeSeconds;
        view.DistanceMeters = before.DistanceMeters;
        for (var landmark = 0; landmark < Landmarks.Count; landmark++)
        {
            ref var point = ref view.Points[landmark];
            var from = before.Points[landmark];
            var to = after.Points[landmark];
            point.Confidence = gapSeconds > 0 && Speed(before, after, landmark) is null
                ? 0
                : Math.Min(from.Confidence, to.Confidence);
            point.Seen = Vector3D.Lerp(new(from.X, from.Y, 0), new(to.X, to.Y, 0), fraction);
            var speed = Speed(first, last, landmark) ?? Vector3D.Zero;
            var squared = (speed * before.DistanceMeters).LengthSquared;
            point.SeenPerSecond = speed * (squared / (squared + NoiseMetersPerSecond * NoiseMetersPerSecond));
        }
    }

    private static Vector3D? Speed(Sighting first, Sighting last, int landmark)
    {
        var from = first.Points[landmark];
        var to = last.Points[landmark];
        var speed = new Vector3D(to.X - from.X, to.Y - from.Y, 0) / (last.TimeSeconds - first.TimeSeconds);
        return from.Confidence > 0 && to.Confidence > 0 && speed.Length * first.DistanceMeters < FastestMetersPerSecond
            ? speed
            : null;
    }
}
