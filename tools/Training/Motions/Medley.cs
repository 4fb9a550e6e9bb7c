using VipLive.Simulation;

namespace VipLive.Training.Motions;

/// <summary>
/// Endless motion: pieces of clips that fade into each other where they are alike, with rests. The clips last seconds,
/// and a memory must learn to hold for minutes.
/// </summary>
internal sealed class Medley
{
    private const int Candidates = 80;
    private const double LongestFadeSeconds = 0.6;
    private const double RestingPace = 0.2;
    private const double EaseSeconds = 0.5;

    private readonly Repertoire repertoire;
    private readonly Dice dice;
    private readonly double restsPerSecond;
    private readonly Stance fading = new();
    private Playback playing;
    private Playback? next;

    // The clips' time stands still during a rest.
    private double seconds;
    private double clipSeconds;
    private double fadeStartSeconds;
    private double fadeEndSeconds;
    private double restStartSeconds = -2 * EaseSeconds;
    private double restEndSeconds = -EaseSeconds;

    /// <param name="restsPerSecond">While the legs are all but still.</param>
    public Medley(Repertoire repertoire, Dice dice, double restsPerSecond)
    {
        this.repertoire = repertoire;
        this.dice = dice;
        this.restsPerSecond = restsPerSecond;
        do
            playing = new(repertoire, dice);
        while (playing.RemainingSeconds < 1);
        PlanFade();
    }

    public Stance Stance { get; } = new();

    public Posture Posture => playing.Posture;

    /// <summary>From 0 in a rest to 1.</summary>
    public double Tempo { get; private set; } = 1;

    public void Advance(double stepSeconds)
    {
        seconds += stepSeconds;
        var isUpright = Posture == Posture.Upright;
        if (seconds > restEndSeconds + 3 * EaseSeconds && next is null && playing.Pace < RestingPace
            && dice.Chance(restsPerSecond * stepSeconds * (isUpright ? 1 : 2)))
        {
            restStartSeconds = seconds;
            restEndSeconds =
                seconds + (dice.Chance(isUpright ? 0.03 : 0.08) ? dice.LogUniform(15, 150) : dice.LogUniform(0.7, 12));
        }

        Tempo = 1 - Curves.Ease(seconds, restStartSeconds, restStartSeconds + EaseSeconds)
            + Curves.Ease(seconds, restEndSeconds, restEndSeconds + EaseSeconds);
        clipSeconds += Tempo * stepSeconds;
        if (next is null && clipSeconds >= fadeStartSeconds)
            next = Successor();
        playing.Advance(Tempo * stepSeconds, Stance);
        if (next is null)
            return;
        next.Advance(Tempo * stepSeconds, fading);
        Stance.MixIn(fading, Curves.Ease(clipSeconds, fadeStartSeconds, fadeEndSeconds));
        if (clipSeconds < fadeEndSeconds)
            return;
        playing = next;
        next = null;
        PlanFade();
    }

    private void PlanFade()
    {
        var playedSeconds = Math.Min(playing.RemainingSeconds, dice.Uniform(5, 16));
        fadeEndSeconds = clipSeconds + playedSeconds;
        fadeStartSeconds = fadeEndSeconds - Math.Min(LongestFadeSeconds, 0.7 * playedSeconds);
    }

    private Playback Successor()
    {
        Playback? best = null;
        var leastDistance = double.PositiveInfinity;
        for (var tried = 0; best is null || (tried < Candidates && leastDistance > 1); tried++)
        {
            var candidate = new Playback(repertoire, dice);
            if (candidate.RemainingSeconds > 1.5 * LongestFadeSeconds && playing.DistanceTo(candidate) is var distance
                && distance < leastDistance)
            {
                best = candidate;
                leastDistance = distance;
            }
        }

        best.Follow(playing);
        return best;
    }
}
