using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Decides which soles are planted: as the predictor says, or without it where the estimate has them low and slow.
/// </summary>
internal sealed class GroundWindow(Chain chain, double stepSeconds, FrameUse use, GroundOptions options)
    : IWindowModule
{
    // A sole's speed is taken over this much on either side of a frame.
    private const double ReachSeconds = 0.05;

    public IEnumerable<IFactor> Factors
    {
        get
        {
            yield return new FloorFactor(chain, stepSeconds, options);
            if (options.HoldsPlantedFeet)
                yield return new ContactFactor(chain, stepSeconds, options);
        }
    }

    public void AddSlots(Frame frame) => frame.Slots.Add(new ContactValues[chain.People.Length]);

    public void Read(Frame frame, Evidence evidence)
    {
        foreach (var body in chain.People)
        {
            var expectation = frame.Expectations[body.Slot];
            frame.Contacts[body.Slot] = expectation.Predicted?.Contacts ?? default;
            expectation.GroundVelocity = evidence.Belts[body.Owner].At(frame.TimeSeconds);
            var levels = evidence.Levels[body.Owner];
            expectation.GroundMeters = levels.At(frame.TimeSeconds);
            expectation.IsOnFlight = levels.At(frame.TimeSeconds - options.Stairs.FlightSeconds)
                != expectation.GroundMeters
                || levels.At(frame.TimeSeconds + options.Stairs.ReachingSeconds) != expectation.GroundMeters;
            expectation.Position = null;
        }
    }

    public void Infer(Window window, int firstFrame)
    {
        var frames = window.Frames;
        var reach = (int)Math.Ceiling(ReachSeconds / stepSeconds);
        foreach (var body in chain.People)
        {
            for (var index = firstFrame; index < frames.Length; index++)
            {
                if (use != FrameUse.Calibration)
                    KeepOnBelt(frames, index, body);
                if (frames[index].Expectations[body.Slot].Predicted is not null)
                    continue;

                var before = frames[Math.Max(0, index - reach)];
                var after = frames[Math.Min(frames.Length - 1, index + reach)];
                window.Place(before);
                window.Place(after);
                for (var sole = 0; sole < ContactPoints.SoleCount; sole++)
                {
                    var from = Supports.Locate(before, body, sole);
                    var to = Supports.Locate(after, body, sole);
                    var speed = (to - from).Length / Math.Max(stepSeconds, after.TimeSeconds - before.TimeSeconds);
                    frames[index].Contacts[body.Slot][sole] = Below((from.Y + to.Y) / 2, options.LowSoleMeters)
                        * Below(speed, options.SlowSoleMetersPerSecond);
                }
            }
        }
    }

    /// <summary>A treadmill is short, so someone whom no camera sees stays about where they got on it.</summary>
    private static void KeepOnBelt(ReadOnlySpan<Frame> frames, int index, ChainBody body)
    {
        var expectation = frames[index].Expectations[body.Slot];
        if (expectation.GroundVelocity == default || frames[index].People[body.Slot].IsLocated)
            return;
        var before = frames[Math.Max(0, index - 1)];
        var wasSeen = before.People[body.Slot].IsLocated;
        expectation.Position ??=
            (wasSeen ? null : before.Expectations[body.Slot].Position) ?? before.Bodies[body.Slot].Position;
    }

    /// <summary>Near 1 well below a threshold, a half at it, and near 0 well above.</summary>
    private static double Below(double value, double threshold) => 1 / (1 + Math.Exp(5 * (value / threshold - 1)));
}
