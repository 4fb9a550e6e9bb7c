using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>What has arrived lately, and the part of it that the estimator may use: nothing after the tick.</summary>
internal sealed class Inputs(Problem problem)
{
    public const double KeptSeconds = 12;

    // Beyond what the predictor reads, interpolation needs a sample on either side.
    private const double MarginSeconds = 0.1;

    private readonly Dictionary<SensorKind, IMeasurementBuffer> buffers =
        problem.Measurements.ToDictionary(module => module.Kind, module => module.CreateBuffer(KeptSeconds));

    // By subject. Only those with a headset need one.
    private readonly int?[] trunkImus =
    [
        .. problem.Session.Subjects.Select((_, subject) =>
            problem.Session.HeadsetOf(subject) is null ? null : TrackerScreen.TrunkImu(problem.Session, subject)),
    ];

    /// <summary>Starting a subject needs their sensors' samples before those are calibrated.</summary>
    public ImuBuffer Imus => (ImuBuffer)buffers[SensorKind.Imu];

    public TrackerScreen Screen => ((TrackerBuffer)buffers[SensorKind.Tracker]).Screen;

    /// <summary>What the live window reads. It is good until the next measurement arrives.</summary>
    public Evidence Live { get; } = problem.CreateEvidence();

    /// <summary>The latest stamp that counts as this tick's or earlier.</summary>
    public double HorizonSeconds { get; private set; }

    public void Add(in Measurement measurement)
    {
        buffers[measurement.Sensor.Kind].Add(measurement);
        for (var subject = 0; subject < trunkImus.Length; subject++)
        {
            if (trunkImus[subject] == measurement.Sensor.Index
                && measurement.Value is ImuSample { IsSound: true } sample)
            {
                Screen.SeeTrunk(subject, sample);
            }
        }
    }

    public void Advance(double tickSeconds)
    {
        HorizonSeconds = tickSeconds + Stamps.RoundingSeconds;
        Refresh();
    }

    /// <summary>Brings <see cref="Live"/> up to date after a sensor has become usable.</summary>
    public void Refresh()
    {
        foreach (var buffer in buffers.Values)
            buffer.Expose(Live, HorizonSeconds);
    }

    /// <summary>A copy for another thread, of what bears on a range of frames.</summary>
    public Evidence Snapshot(TimeRange range)
    {
        var evidence = problem.CreateEvidence();
        var untilSeconds = Math.Min(range.EndSeconds + SensorTaps.FutureSeconds + MarginSeconds, HorizonSeconds);
        foreach (var buffer in buffers.Values)
            buffer.Copy(evidence, new(range.StartSeconds - SensorTaps.PastSeconds - MarginSeconds, untilSeconds));
        Live.Starts.CopyTo(evidence.Starts, 0);
        foreach (var (copy, belt) in evidence.Belts.Zip(Live.Belts))
            copy.CopyFrom(belt);
        foreach (var (copy, levels) in evidence.Levels.Zip(Live.Levels))
            copy.CopyFrom(levels);
        foreach (var (copy, memory) in evidence.Memories.Zip(Live.Memories))
            copy.CopyFrom(memory, range.StartSeconds);
        return evidence;
    }
}
