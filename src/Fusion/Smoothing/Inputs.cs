using VipLive.Fusion.Factors;
using VipLive.Fusion.Placement.Recovery;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// What has arrived lately, and the part of it that the estimator may use: nothing after the tick, and no uncalibrated
/// sensor.
/// </summary>
internal sealed class Inputs(Session session)
{
    public const double KeptSeconds = 12;

    public RecentItems<ImuSample>[] Imus { get; } =
        [.. session.Imus.Select(_ => new RecentItems<ImuSample>(KeptSeconds))];
    public RecentItems<KeypointFrame>[] Pictures { get; } =
        [.. session.Cameras.Select(_ => new RecentItems<KeypointFrame>(KeptSeconds))];

    /// <summary>By IMU: the time from which its present calibration holds.</summary>
    public double[] UsableFromSeconds { get; } =
        [.. session.Imus.Select(imu => imu.CameraIndex is null ? double.PositiveInfinity : double.NegativeInfinity)];

    /// <summary>What the live window reads. Its samples are good until the next one arrives.</summary>
    public Evidence Live { get; } = new(session);

    /// <summary>The latest stamp that counts as this tick's or earlier.</summary>
    public double HorizonSeconds { get; private set; }

    public void Advance(double tickSeconds)
    {
        HorizonSeconds = tickSeconds + Stamps.RoundingSeconds;
        for (var imu = 0; imu < Imus.Length; imu++)
            Live.Imus[imu] = new(Imus[imu].Between(UsableFromSeconds[imu], HorizonSeconds));
    }

    /// <summary>A sensor's samples in a range, calibrated or not.</summary>
    public ReadOnlyMemory<ImuSample> Raw(int imu, TimeRange range) =>
        Imus[imu].Between(range.StartSeconds, Math.Min(range.EndSeconds, HorizonSeconds));

    /// <summary>A copy for another thread, of what bears on a range of frames.</summary>
    public Evidence Snapshot(TimeRange range)
    {
        var evidence = new Evidence(session);
        var fromSeconds = range.StartSeconds - MotionFeatures.PastSeconds - 0.1;
        var toSeconds = range.EndSeconds + MotionFeatures.FutureSeconds + 0.1;
        for (var imu = 0; imu < Imus.Length; imu++)
            evidence.Imus[imu] = Live.Imus[imu].Between(fromSeconds, toSeconds).Copy();
        for (var camera = 0; camera < Pictures.Length; camera++)
        {
            evidence.Pictures[camera] =
                Pictures[camera].Between(fromSeconds, Math.Min(toSeconds, HorizonSeconds)).ToArray();
        }
        Live.Holds.CopyTo(evidence.Holds, 0);
        return evidence;
    }
}
