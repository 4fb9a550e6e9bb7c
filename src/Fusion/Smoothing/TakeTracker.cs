using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>Runs the live estimator over a take without waiting. Each reading arrives when it is stamped.</summary>
internal static class TakeTracker
{
    /// <summary>A result for every tick, and a last one with what was still in the window.</summary>
    public static IEnumerable<TickResult> Run(Take take, EstimatorOptions options)
    {
        using var tracker = new LiveTracker(take.Session, options, BackgroundWork.Inline);
        foreach (var result in Run(take, tracker))
            yield return result;
    }

    public static IEnumerable<TickResult> Run(Take take, ITracker tracker)
    {
        var span = take.Span();
        var nextSample = new int[take.ImuSamples.Count];
        var nextPicture = new int[take.KeypointFrames.Count];
        for (long tick = 0; tick / take.Session.RateHz <= span.DurationSeconds + Stamps.RoundingSeconds; tick++)
        {
            var timeSeconds = span.StartSeconds + tick / take.Session.RateHz;
            for (var imu = 0; imu < nextSample.Length; imu++)
            {
                var due = Stamps.CountUpTo<ImuSample>(take.ImuSamples[imu], timeSeconds + Stamps.RoundingSeconds);
                while (nextSample[imu] < due)
                    tracker.Add(new(SensorKey.Imu(imu), take.ImuSamples[imu][nextSample[imu]++]));
            }

            for (var camera = 0; camera < nextPicture.Length; camera++)
            {
                var due =
                    Stamps.CountUpTo<KeypointFrame>(take.KeypointFrames[camera], timeSeconds + Stamps.RoundingSeconds);
                while (nextPicture[camera] < due)
                    tracker.Add(new(SensorKey.Camera(camera), take.KeypointFrames[camera][nextPicture[camera]++]));
            }

            yield return tracker.Tick(timeSeconds);
        }

        yield return tracker.Flush();
    }
}
