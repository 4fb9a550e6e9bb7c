using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Clocks;

/// <summary>
/// How much later than the IMUs' a camera's stamps are, where that is too much for calibration to find.
/// </summary>
/// <param name="Camera">The session's index.</param>
/// <param name="Seconds">Near enough for calibration to take over.</param>
/// <param name="IsFromClap">False if the motion alone gave it.</param>
internal sealed record ClockOffset(int Camera, double Seconds, bool IsFromClap)
{
    // The delays that calibration finds by itself.
    private static readonly TimeRange Near = new(-0.17, 0.45);

    /// <summary>Null if the camera is on the IMUs' clock, or if nothing shows otherwise.</summary>
    public static ClockOffset? Find(Take take, IMotionEstimate motion, int camera, ClockOptions options)
    {
        var settings = take.Session.Cameras[camera];
        var pictures = take.KeypointFrames[camera];
        int[] subjects =
            [.. Enumerable.Range(0, take.Session.Subjects.Count).Where(subject => !take.Session.WearsNothing(subject))];
        if (subjects.Length == 0)
            return null;
        var match = new MotionMatch(motion, take.Span(), subjects, settings, pictures);
        var bestSeconds = match.BestSeconds;
        var claps = ClapOffsets(take, subjects, camera, options);
        var bestGain = match.Gain(bestSeconds);
        var overlap = match.Overlap(bestSeconds);

        // Where the motion says nothing, there must be just one clap.
        if (overlap < options.FewestPictures || bestGain < options.LeastGain * overlap)
            return claps is [var only] && !Near.Contains(only) ? new(camera, only, IsFromClap: true) : null;

        // Otherwise claps choose among the offsets that it leaves open. Without one, a tie goes to the clocks being the
        // same.
        bool IsTied(double seconds) => match.Gain(seconds) >= options.TiedShare * bestGain;
        var clapped = claps
            .Select(seconds => match.BestWithin(new(seconds - options.ClapSeconds, seconds + options.ClapSeconds)))
            .Where(IsTied)
            .ToList();
        var found = clapped.Count > 0 ? clapped.MaxBy(match.Gain) : IsTied(match.BestWithin(Near)) ? 0 : bestSeconds;
        return Near.Contains(found) ? null : new(camera, found, IsFromClap: clapped.Count > 0);
    }

    private static List<double> ClapOffsets(Take take, int[] subjects, int camera, ClockOptions options)
    {
        var felt =
            subjects.SelectMany(subject => Claps.Felt(take, subject, options.ClapMetersPerSecondSquared)).ToList();
        var seen = felt.Count > 0 ? Claps.Seen(take.Session.Cameras[camera].Layout, take.KeypointFrames[camera]) : [];
        return [.. seen.SelectMany(_ => felt, (stamp, time) => stamp - time)
            .Where(seconds => Math.Abs(seconds) <= Limits.ClockOffsetSeconds)];
    }
}
