namespace VipLive.Fusion.Priors.Ground;

/// <summary>Follows the height of the ground under one person, up and down stairs and boxes.</summary>
/// <remarks>
/// While both feet stand, the legs say how much higher one is than the other. Whichever then bears the body gives the
/// level. On a flat floor that difference is some centimetres of error, which would add up, so only one of a riser's
/// size counts. A foot that is merely put on a box, or held in the air, never bears the body and changes nothing.
/// </remarks>
internal sealed class StairFinder(StairOptions options, StepFunction<double> levels)
{
    private double levelMeters;
    private double climbedMeters;
    private double walkedMeters;
    private double passedOverMeters;
    private DoubleSupport support;

    // Whether the level is that of the left foot. Null before any step.
    private bool? isOnLeft;

    // For how much longer the left has lately been planted than the right.
    private double leftSeconds;

    /// <summary>In order of time.</summary>
    public void Add(in Tread tread)
    {
        walkedMeters += tread.Walked.Length;
        if (walkedMeters > options.LandingMeters
            && Math.Abs(levelMeters) < options.NearFloorMeters + options.ErrorShare * climbedMeters)
        {
            Settle(tread.TimeSeconds, 0);
        }

        var feet = tread.Feet;
        support = support.With(tread, options);
        leftSeconds = Math.Clamp(
            leftSeconds + (feet.LeftPlanted - feet.RightPlanted) * tread.Seconds,
            -options.BearingSeconds,
            options.BearingSeconds);
        var isLeft = leftSeconds > 0;
        if (Math.Abs(leftSeconds) < options.BearingSeconds || isOnLeft == isLeft)
            return;
        // Without accelerations, bare thighs or shanks are too much of a guess to count risers by.
        var isMeasured = feet.AreLegsMeasured || tread.Gained is not null;
        if (isOnLeft is not null && isMeasured && support.LeastSpeed < options.RunningMetersPerSecond)
            Step(support.TimeSeconds, isLeft ? support.LeftAboveMeters : -support.LeftAboveMeters);
        isOnLeft = isLeft;
        support = default;
    }

    private void Step(double timeSeconds, double meters)
    {
        var size = Math.Abs(meters);
        var beforeMeters = passedOverMeters;
        passedOverMeters = 0;
        if (size < options.LeastStepMeters * options.LowRiserShare || size > options.LargestStepMeters)
            return;

        // Within a flight, a riser that is measured too low is still one. The first is known for one only by the next.
        var isOnFlight = levelMeters != 0 && walkedMeters < options.LandingMeters / 2;
        if (size < options.LeastStepMeters && !isOnFlight)
        {
            passedOverMeters = meters;
            return;
        }

        meters += beforeMeters * meters > 0 ? beforeMeters : 0;
        climbedMeters += Math.Abs(meters);
        walkedMeters = 0;
        Settle(
            meters < 0 ? timeSeconds - options.ReachingSeconds : timeSeconds,
            Math.Abs(levelMeters + meters) < options.LeastStepMeters / 2 ? 0 : levelMeters + meters);
    }

    private void Settle(double timeSeconds, double meters)
    {
        levels.Set(timeSeconds, levelMeters = meters);
        climbedMeters = meters == 0 ? 0 : climbedMeters;
    }

    /// <summary>Means over the last moments, of which those count most in which the feet kept still together.</summary>
    /// <param name="LeastSpeed">Their mean relative speed, which is therefore near its least.</param>
    private readonly record struct DoubleSupport(
        double Weight, double TimeSeconds, double LeftAboveMeters, double LeastSpeed)
    {
        public DoubleSupport With(in Tread tread, StairOptions options)
        {
            var feet = tread.Feet;
            var weight = Math.Pow(1 + Math.Pow(feet.RelativeSpeed / options.StandingMetersPerSecond, 2), -3)
                * (0.1 + Math.Min(feet.LeftPlanted, feet.RightPlanted));
            var total = Weight * Math.Exp(-tread.Seconds / options.ExchangeSeconds) + weight;
            return new(
                total,
                double.Lerp(TimeSeconds, tread.TimeSeconds, weight / total),
                double.Lerp(LeftAboveMeters, feet.LeftAboveMeters, weight / total),
                double.Lerp(LeastSpeed, feet.RelativeSpeed, weight / total));
        }
    }
}
