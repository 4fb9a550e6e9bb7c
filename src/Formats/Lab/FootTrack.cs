using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One foot in one frame, over the ground.</summary>
/// <param name="IsBreak">Whether tracking was lost, or frames are missing before this one.</param>
/// <param name="Facing">The pelvis's forward direction.</param>
internal readonly record struct FootSample(
    double TimeSeconds, bool IsPlanted, bool IsBreak, Vector3D Heel, Vector3D Ball, Vector3D Pelvis, Vector3D Facing)
{
    public double SoleHeight => Math.Min(Heel.Y, Ball.Y);
}

/// <summary>
/// Finds one foot's swings. Tracking calls a foot planted only while it is still, which misses the roll onto the heel
/// and off the toes, and most of a running step's contact. So the contacts only find a swing, and the foot's own path
/// then times it.
/// </summary>
internal sealed class FootTrack(bool isLeft)
{
    private const double FlickerSeconds = 0.04;
    private const double ShortestSwingSeconds = 0.12;
    private const double LongestSwingSeconds = 1.5;
    private const double ShortestStepMeters = 0.03;
    private const double ShortestStrideMeters = 0.3;

    // A foot that the body passes at this speed or more, and that has less than this share of it, is on the ground.
    private const double PassingMetersPerSecond = 0.5;
    private const double PassedSpeedShare = 0.4;

    // The ball of the foot rolls forwards over the toes before they leave the ground, at this share of the swing's top
    // speed, up to a limit. A runner's foot is about as fast when it lands.
    private const double RollingSpeedShare = 0.15;
    private const double RollingMetersPerSecond = 0.65;

    // How far into the contacts on either side a swing's start and end are looked for.
    private const double OverlapSeconds = 0.08;

    // Within this time of landing, a foot has been as flat as it gets.
    private const double FlatWithinSeconds = 0.4;

    // Well above the noise on a tracked foot's height.
    private const double ClearMeters = 0.01;

    public List<FootSample> Samples { get; } = [];

    public void Add(FootSample sample)
    {
        if (Samples is [.., var before] && !sample.IsBreak)
        {
            var body = (sample.Pelvis - before.Pelvis).Horizontal.Length;
            var foot = Math.Min((sample.Heel - before.Heel).Length, (sample.Ball - before.Ball).Length);
            var seconds = sample.TimeSeconds - before.TimeSeconds;
            if (body > PassingMetersPerSecond * seconds && foot < PassedSpeedShare * body)
                sample = sample with { IsPlanted = true };
        }

        Samples.Add(sample);
    }

    public IEnumerable<Footfall> Swings(FootTrack other)
    {
        int? lifted = null;
        Vector3D? footprint = null;
        for (var index = 1; index < Samples.Count; index++)
        {
            if (Samples[index].IsBreak)
            {
                lifted = null;
                footprint = null;
            }
            else if (Samples[index - 1].IsPlanted && !Samples[index].IsPlanted)
            {
                lifted ??= index - 1;
            }
            else if (lifted is { } start && Within(index, FlickerSeconds).All(sample => sample.IsPlanted))
            {
                lifted = null;
                var from = footprint ?? Samples[start].Heel.Horizontal;
                footprint = Footprint(index);
                var seconds = Samples[index].TimeSeconds - Samples[start].TimeSeconds;
                if (seconds is < ShortestSwingSeconds or > LongestSwingSeconds)
                    continue;

                var quarter = (index - start) / 4;
                var isStride = (footprint.Value - from).Length >= ShortestStrideMeters
                    && other.Samples[(start + quarter)..(index - quarter)].Exists(sample => sample.IsPlanted);
                var facing = Samples[(start + index) / 2].Facing;
                var step = new Footfall(isLeft, default, from, footprint.Value) { Facing = facing };
                var timed =
                    isStride ? TimeBySpeed(step, start, index) : TimeByHeight(step, Samples[start..(index + 1)]);
                if (timed?.Swing.DurationSeconds >= ShortestSwingSeconds)
                    yield return timed;
            }
        }
    }

    /// <summary>For jumps, hops and steps on the spot.</summary>
    /// <param name="swing">From the last planted frame to the next.</param>
    private static Footfall? TimeByHeight(Footfall step, List<FootSample> swing)
    {
        var lift = LiftByHeight(swing);
        var land = LiftByHeight([.. Enumerable.Reverse(swing)]);
        if ((swing[^1].Heel - swing[0].Heel).Horizontal.Length < ShortestStepMeters && (lift is null || land is null))
            return null;

        // A contact changed some time between two frames, so without more to go by, an event lies halfway.
        return step with
        {
            Swing = new(
                Math.Max(swing[0].TimeSeconds, lift ?? (swing[0].TimeSeconds + swing[1].TimeSeconds) / 2),
                Math.Min(swing[^1].TimeSeconds, land ?? (swing[^2].TimeSeconds + swing[^1].TimeSeconds) / 2)),
        };
    }

    /// <summary>When the sole left its first height, by the line through the instants at which it was 1 and 2 cm above it.</summary>
    private static double? LiftByHeight(List<FootSample> rising)
    {
        double? Crossing(double meters)
        {
            var height = rising[0].SoleHeight + meters;
            var above = rising.FindIndex(sample => sample.SoleHeight >= height);
            return above < 0 ? null : double.Lerp(
                rising[above - 1].TimeSeconds,
                rising[above].TimeSeconds,
                (height - rising[above - 1].SoleHeight) / (rising[above].SoleHeight - rising[above - 1].SoleHeight));
        }

        return 2 * Crossing(ClearMeters) - Crossing(2 * ClearMeters);
    }

    /// <summary>The first time in the list at which the speed is no more than this, or else when it is least.</summary>
    private static double Slowed(List<(double Seconds, double Speed)> speeds, double speed)
    {
        var slow = speeds.FindIndex(each => each.Speed <= speed);
        return slow <= 0 ? (slow == 0 ? speeds[0] : speeds.MinBy(each => each.Speed)).Seconds : double.Lerp(
            speeds[slow - 1].Seconds,
            speeds[slow].Seconds,
            (speeds[slow - 1].Speed - speed) / (speeds[slow - 1].Speed - speeds[slow].Speed));
    }

    /// <summary>A striding foot skims the floor, so its height says little, but its forward speed is telling.</summary>
    private Footfall TimeBySpeed(Footfall step, int lastPlanted, int nextPlanted)
    {
        var overlap = Within(nextPlanted, OverlapSeconds).Count();
        var swing = Samples[Math.Max(0, lastPlanted - overlap)..(nextPlanted + overlap)];
        List<(double Seconds, double Speed)> Speeds(Func<FootSample, Vector3D> point) =>
        [
            .. swing.Zip(swing.Skip(1), (before, after) => (
                (before.TimeSeconds + after.TimeSeconds) / 2,
                (point(after) - point(before)).Dot(step.Way) / (after.TimeSeconds - before.TimeSeconds))),
        ];

        var heel = Speeds(sample => sample.Heel);
        var ball = Speeds(sample => sample.Ball);
        var fastest = heel.IndexOf(heel.MaxBy(each => each.Speed));
        var top = heel[fastest].Speed;
        var rolling = Math.Min(RollingSpeedShare * top, RollingMetersPerSecond);
        double Braked(double speed) => Slowed(heel[fastest..], speed);
        return step with
        {
            Swing = new(Slowed([.. Enumerable.Reverse(ball[..(fastest + 1)])], rolling), Braked(rolling)),

            // Along the line through two speeds at which it brakes evenly.
            RestSeconds = 2 * Braked(0.3 * top) - Braked(0.6 * top),
        };
    }

    /// <summary>Where the heel is once the foot that has just landed is flattest.</summary>
    private Vector3D Footprint(int landed) => Within(landed, FlatWithinSeconds)
        .TakeWhile(sample => sample.IsPlanted)
        .MinBy(sample => Math.Abs(sample.Heel.Y - sample.Ball.Y)).Heel.Horizontal;

    private IEnumerable<FootSample> Within(int from, double seconds) =>
        Samples.Skip(from).TakeWhile(sample => sample.TimeSeconds - Samples[from].TimeSeconds < seconds);
}
