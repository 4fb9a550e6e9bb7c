using VipLive.Simulation;

namespace VipLive.Training.Motions;

/// <summary>Some numbers that ease from one draw to the next on a beat, and sometimes stay or go back.</summary>
internal sealed class Keyframes(Dice dice, double beatSeconds, Func<double[]> draw)
{
    private double[] from = draw();
    private double[] to = draw();
    private double phase;

    public double this[int index] => from[index] + (to[index] - from[index]) * Eased;

    private double Eased { get; set; }

    public void Advance(double seconds)
    {
        for (phase += seconds / beatSeconds; phase >= 1; phase--)
            (from, to) = (to, dice.Chance(0.25) ? to : dice.Chance(0.35) ? from : draw());
        Eased = Curves.Ease(phase, 0, 1);
    }
}
