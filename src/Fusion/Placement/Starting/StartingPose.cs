using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>When a subject of a take stands in the calibration pose.</summary>
/// <param name="IsRough">
/// True if they never do, and this is only the moment at which they look most as they usually do.
/// </param>
internal sealed record StartingPose(TimeRange Times, bool IsRough)
{
    private const double MomentSeconds = 0.1;

    // Free headings drift, so only the beginning of a long take is looked at.
    private const double LongestSearchSeconds = 60;

    public static StartingPose Find(Take take, int subject)
    {
        if (HeldPose.Find(take, subject) is { } held)
            return new(held, IsRough: false);

        // Which way is up in a sensor's own axes says how its bone leans, whatever the heading.
        var span = take.Span();
        var tracks = HeldPose.Worn(take.Session, subject).ConvertAll(imu => new ImuTrack(take.ImuSamples[imu]));
        var moments = Enumerable.Range(
            0, Math.Max(1, (int)(Math.Min(span.DurationSeconds, LongestSearchSeconds) / MomentSeconds))).Select(
                index => new TimeRange(0, MomentSeconds).Shifted(span.StartSeconds + index * MomentSeconds)).ToList();
        var ups = tracks.ConvertAll(track => moments.ConvertAll(moment => track
            .Between(moment.StartSeconds, moment.EndSeconds)
            .MeanOrientation()?.Inverse() * Vector3D.UnitY ?? default));
        var usual = ups.ConvertAll(own => own.Aggregate(Vector3D.Zero, (sum, up) => sum + up) / own.Count);
        var best = Enumerable.Range(0, moments.Count)
            .MaxBy(moment => ups.Zip(usual, (own, mean) => own[moment].Dot(mean)).Sum());
        return new(moments[best], IsRough: true);
    }
}
