using VipLive.Simulation;

namespace VipLive.Training.Motions;

/// <summary>A weight that is 1 for some of the time and 0 for the rest, and eases between them.</summary>
/// <param name="share">How much of the time it is on, where it is allowed.</param>
internal sealed class Fader(Dice dice, double share)
{
    private const double EaseSeconds = 0.9;
    private const double MeanSeconds = 10;

    private bool isWanted = dice.Chance(share);
    private double level;

    public double Weight => Curves.Ease(level, 0, 1);

    public void Advance(double seconds, bool isAllowed)
    {
        if (dice.Chance(seconds / MeanSeconds))
            isWanted = dice.Chance(share);
        level = Math.Clamp(level + (isWanted && isAllowed ? seconds : -seconds) / EaseSeconds, 0, 1);
    }
}
