using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Diagnosis;

/// <summary>One IMU's acceleration at some frames, and what its turning adds to that of the points around it.</summary>
/// <remarks>
/// A point at r in the sensor's axes accelerates by a + R'' r. Both terms are averaged under the same triangle.
/// </remarks>
internal sealed class SensorMotion
{
    private SensorMotion(SensorFrame?[] frames) => Frames = frames;

    /// <summary>In the sensor's own Y-up world. Null where samples are missing.</summary>
    public SensorFrame?[] Frames { get; }

    public double MeanSquaredAcceleration => Frames.Average(frame => frame?.Acceleration.LengthSquared) ?? 0;

    /// <param name="offsetSeconds">What is added to the sensor's stamps.</param>
    public static SensorMotion Of(ImuTrack track, FrameTimes[] snippets, double offsetSeconds = 0) =>
        new([
            .. snippets.SelectMany(times => Enumerable.Range(0, times.Count)
                .Select(frame => At(track, times[frame] - offsetSeconds, times.StepSeconds)))
        ]);

    public static SensorFrame? At(ImuTrack track, double timeSeconds, double stepSeconds)
    {
        ImuReading reading = default;
        track.Read(timeSeconds, stepSeconds, 0, ref reading);
        if (!reading.IsPresent
            || reading.AccelerationCoverage < 0.5
            || !track.TryGetOrientation(timeSeconds - stepSeconds, out var before, out _)
            || !track.TryGetOrientation(timeSeconds + stepSeconds, out var after, out _))
        {
            return null;
        }

        var difference = before.ToMatrix() - reading.YUpFromSensor.ToMatrix() * 2 + after.ToMatrix();
        return new(reading.Acceleration, difference * (1 / (stepSeconds * stepSeconds)));
    }
}

internal readonly record struct SensorFrame(Vector3D Acceleration, Matrix3 ByOffset);
