using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One foot in one frame.</summary>
/// <param name="IsBreak">Whether tracking was lost, or frames are missing before this one.</param>
internal readonly record struct FootSample(
    double TimeSeconds, bool IsPlanted, bool IsOtherPlanted, bool IsBreak, Vector3D Heel, Vector3D Ball, Vector3D Pelvis)
{
    public double SoleHeight => Math.Min(Heel.Y, Ball.Y);
}

/// <summary>
/// Finds one foot's swings. Tracking calls a foot planted only while it is still, which misses the roll onto the heel and off the toes:
/// a third of a running step's contact, or more. So the contacts only find a swing, and the foot's own path then times it.
/// </summary>
internal sealed class FootTrack(bool isLeft)
{
    private const double FlickerSeconds = 0.04;
    private const double ShortestSwingSeconds = 0.12;
    private const double LongestSwingSeconds = 1.5;
    private const double ShortestStepMeters = 0.03;
    private const double ShortestStrideMeters = 0.3;

    // In walking, a foot is in the air while it moves forwards faster than this share of the pelvis's speed.
    private const double SwingSpeedShare = 0.7;

    // Well above the noise on a tracked foot's height.
    private const double ClearMeters = 0.01;

    public List<FootSample> Samples { get; } = [];

    public IEnumerable<Footfall> Swings()
    {
        int? lifted = null;
        for (var index = 1; index < Samples.Count; index++)
        {
            if (Samples[index].IsBreak)
            {
                lifted = null;
            }
            else if (Samples[index - 1].IsPlanted && !Samples[index].IsPlanted)
            {
                lifted ??= index - 1;
            }
            else if (lifted is { } start && StaysPlanted(index))
            {
                lifted = null;
                if (Samples[index].TimeSeconds - Samples[start].TimeSeconds is >= ShortestSwingSeconds and <= LongestSwingSeconds
                    && Time(Samples[start..(index + 1)]) is { } swing)
                {
                    yield return swing;
                }
            }
        }
    }

    /// <summary>A walking foot skims the floor, so its height says little, but its speed is telling.</summary>
    private static TimeRange BySpeed(List<FootSample> swing, Vector3D way) => new(
        swing[..(swing.Count / 2)].MinBy(sample => (sample.Ball - sample.Pelvis * SwingSpeedShare).Dot(way)).TimeSeconds,
        swing[(swing.Count / 2)..].MaxBy(sample => (sample.Heel - sample.Pelvis * SwingSpeedShare).Dot(way)).TimeSeconds);

    /// <summary>When the sole left its first height, by the line through the instants at which it was 1 and 2 cm above it.</summary>
    private static double? ByHeight(List<FootSample> rising)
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

    /// <param name="swing">From the last planted frame to the next.</param>
    private Footfall? Time(List<FootSample> swing)
    {
        var from = swing[0].Heel.Horizontal;
        var to = swing[^1].Heel.Horizontal;
        var travel = (to - from).Length;
        if (travel >= ShortestStrideMeters && swing.Count(sample => sample.IsOtherPlanted) > 0.7 * swing.Count)
            return new(isLeft, BySpeed(swing, to - from), from, to);

        var lift = ByHeight(swing);
        var land = ByHeight([.. Enumerable.Reverse(swing)]);
        if (travel < ShortestStepMeters && (lift is null || land is null))
            return null;

        // A contact changed some time between two frames, so without more to go by, an event lies halfway.
        var air = new TimeRange(
            Math.Max(swing[0].TimeSeconds, lift ?? (swing[0].TimeSeconds + swing[1].TimeSeconds) / 2),
            Math.Min(swing[^1].TimeSeconds, land ?? (swing[^2].TimeSeconds + swing[^1].TimeSeconds) / 2));
        return air.DurationSeconds >= ShortestSwingSeconds ? new(isLeft, air, from, to) : null;
    }

    private bool StaysPlanted(int from)
    {
        for (var index = from; index < Samples.Count && Samples[index].TimeSeconds - Samples[from].TimeSeconds < FlickerSeconds; index++)
        {
            if (!Samples[index].IsPlanted)
                return false;
        }

        return true;
    }
}
