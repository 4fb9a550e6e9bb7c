using VipLive.Fusion.Diagnosis;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>Judges one subject's last half minute as refinement judges a take.</summary>
internal sealed class LiveDoubts(Problem problem, int subject)
{
    private const double SampleSeconds = 0.2;
    private const int SamplesPerLook = 10;
    private const int KeptSamples = 150;

    // The first poses after a calibration are rough, and a few would be a large share.
    private const int LeastSamples = 40;

    private readonly Plausibility plausibility = new(problem.Session, problem.Options.Diagnosis);
    private readonly Queue<MotionSample> samples = [];
    private double nextSeconds = double.NegativeInfinity;
    private double? startSeconds;
    private int sampleCount;

    /// <summary>The same object until the next look.</summary>
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    public void Add(SubjectPose? before, SubjectPose pose, LiveCalibration calibration, double firstSeconds)
    {
        if (before is null || pose.TimeSeconds < nextSeconds
            || pose.State is TrackingState.Lost or TrackingState.Calibrating)
        {
            return;
        }
        startSeconds ??= pose.TimeSeconds;
        nextSeconds = pose.TimeSeconds + SampleSeconds;
        samples.Enqueue(plausibility.Sample(before, pose));
        if (samples.Count > KeptSamples)
            samples.Dequeue();
        if (++sampleCount % SamplesPerLook != 0 || sampleCount < LeastSamples)
            return;
        var session = problem.Session;
        Findings =
        [
            .. calibration.Slips
                .Where(slip => session.Imus[slip.Imu].SubjectIndex == subject && slip.TimeSeconds > startSeconds)
                .Select(slip => slip.Describe(session, problem.Options.Diagnosis.Repairs, firstSeconds)),
            .. plausibility.OfSensors(calibration.Result, subject),
            .. plausibility.OfMotion(samples, subject),
        ];
    }
}
