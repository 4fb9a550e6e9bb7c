using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>Tells whether a tracker can have got from its last pose to a new one.</summary>
/// <param name="agility">Its greatest acceleration, as a multiple of the usual.</param>
internal sealed class Continuity(double agility, TrackedOptions options)
{
    private const double SpeedSpanSeconds = 0.03;

    // A source that hangs repeats its last pose, and then catches up. One that does so for longer is at rest.
    private const double LongestHitchSeconds = 0.3;

    private TrackerSample reference;
    private Vector3D velocity;
    private double yawRadiansPerSecond;
    private double changedSeconds;

    // After a pause, samples that waited arrive together, and their stamps are too close by as much.
    private double backlogSeconds;

    public TrackerSample? Last { get; private set; }

    public bool Allows(in TrackerSample sample)
    {
        if (Last is not { } last)
            return true;

        var seconds = StepSeconds(sample) + backlogSeconds;
        var yawBound = options.JumpRadians
            + seconds * (Math.Abs(yawRadiansPerSecond) + agility * options.UsualRadiansPerSecondSquared * seconds / 2);
        return (sample.Position - last.Position).Length <= ReachMeters(sample)
            && Math.Abs(Yaw(last, sample)) <= yawBound;
    }

    /// <summary>How far it can have moved since its last pose.</summary>
    public double ReachMeters(in TrackerSample sample)
    {
        var seconds = StepSeconds(sample) + backlogSeconds;
        return options.JumpMeters
            + seconds * (velocity.Length + agility * options.UsualMetersPerSecondSquared * seconds / 2);
    }

    /// <summary>Where it would be if it kept its speed.</summary>
    public TrackerSample Expected(double timeSeconds)
    {
        var last = Last!.Value;
        var seconds = timeSeconds - last.TimeSeconds;
        return new(
            timeSeconds,
            last.Position + velocity * seconds,
            Rotation.AboutY(yawRadiansPerSecond * seconds) * last.WorldFromDevice);
    }

    public void Add(in TrackerSample sample)
    {
        var spanSeconds = sample.TimeSeconds - reference.TimeSeconds;
        if (Last is null || spanSeconds > LongestHitchSeconds)
        {
            velocity = default;
            yawRadiansPerSecond = 0;
            reference = sample;
        }
        else if (spanSeconds >= SpeedSpanSeconds)
        {
            velocity = (sample.Position - reference.Position) / spanSeconds;
            yawRadiansPerSecond = Yaw(reference, sample) / spanSeconds;
            reference = sample;
        }

        if (sample.Position != Last?.Position)
        {
            var stepSeconds = Last is null ? 0 : Math.Min(StepSeconds(sample), LongestHitchSeconds);
            backlogSeconds = Math.Max(stepSeconds, backlogSeconds - stepSeconds);
            changedSeconds = sample.TimeSeconds;
        }

        Last = sample;
    }

    /// <summary>The turn about Y from one pose to another.</summary>
    public static double Yaw(in TrackerSample from, in TrackerSample to) =>
        (to.WorldFromDevice * from.WorldFromDevice.Inverse()).YawRadians;

    private double StepSeconds(in TrackerSample sample) =>
        sample.TimeSeconds - changedSeconds <= LongestHitchSeconds
            ? sample.TimeSeconds - changedSeconds
            : sample.TimeSeconds - Last!.Value.TimeSeconds;
}
