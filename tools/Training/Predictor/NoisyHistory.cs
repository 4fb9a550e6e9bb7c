using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

/// <summary>What a rig reads of a <see cref="Performance"/>, whose first frame is at time 0.</summary>
internal sealed class NoisyHistory : ISensorHistory
{
    private const double Degree = Math.PI / 180;

    private readonly Dice dice;
    private readonly Performance performance;
    private readonly NoisyImu?[] imus = new NoisyImu?[Segments.Count];

    // What is left of a tracker's mounting and offset once they are estimated.
    private readonly (Rotation Turn, Vector3D Shift)?[] trackers = new (Rotation, Vector3D)?[Segments.Count];

    /// <param name="errorScale">Of every error, against the usual.</param>
    public NoisyHistory(Dice dice, Performance performance, Rig rig, double errorScale)
    {
        this.dice = dice;
        this.performance = performance;
        foreach (var segment in rig.Imus)
            imus[(int)segment] = new(dice, segment, performance, errorScale);
        foreach (var segment in rig.Trackers)
        {
            var degrees = segment == Segment.Head ? 4 : 9;
            trackers[(int)segment] =
                (Rotation.Exp(dice.GaussianVector() * (degrees * Degree * errorScale)), dice.GaussianVector()
                    * (0.015 * errorScale));
        }
    }

    public bool HasAcceleration { get; set; } = true;

    /// <summary>Readings exist from this frame on, and up to <see cref="LastFrame"/>.</summary>
    public int FirstFrame { get; set; }

    public int LastFrame { get; set; } = int.MaxValue;

    /// <summary>The segment whose devices say nothing between two frames.</summary>
    public (Segment Segment, int FirstFrame, int LastFrame)? Silence { get; set; }

    /// <summary>The height of the floor that the trackers measure from.</summary>
    public double FloorMeters { get; set; }

    /// <summary>Measures the performance's newest frame.</summary>
    public void Measure()
    {
        foreach (var imu in imus)
            imu?.Measure();
    }

    /// <summary>Changes every IMU's errors of calibration a little.</summary>
    public void Recalibrate()
    {
        var keptShare = dice.Uniform(0.6, 1);
        foreach (var imu in imus)
            imu?.Recalibrate(keptShare);
    }

    public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
    {
        worldFromBone = default;
        if (imus[(int)segment] is not { } imu || !TryFind(segment, timeSeconds, out var frame))
            return false;
        worldFromBone = imu.WorldFromBone(frame);
        return true;
    }

    public bool TryGetMeanAcceleration(
        Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
    {
        acceleration = default;
        if (!HasAcceleration || !TryFind(segment, startSeconds, out var start)
            || !TryFind(segment, endSeconds, out var end))
        {
            return false;
        }
        acceleration = imus[(int)segment]!.MeanAcceleration(start, end);
        return true;
    }

    public bool TryGetTracked(Segment segment, double timeSeconds, out Rotation worldFromBone, out Vector3D position)
    {
        worldFromBone = default;
        position = default;
        if (trackers[(int)segment] is not var (turn, shift) || !TryFind(segment, timeSeconds, out var frame))
            return false;
        worldFromBone = performance[frame].WorldFrom(segment.Bone()) * turn;
        position = performance[frame].Locate(segment.Bone(), shift) + dice.GaussianVector() * 0.001
            - Vector3D.UnitY * FloorMeters;
        return true;
    }

    private bool TryFind(Segment segment, double timeSeconds, out int frame)
    {
        frame = (int)Math.Round(timeSeconds * Performance.RateHz);
        return frame >= FirstFrame && frame <= LastFrame && frame + 1 < performance.Count
            && !(Silence is { } silence && silence.Segment == segment && frame >= silence.FirstFrame
                && frame <= silence.LastFrame);
    }
}
