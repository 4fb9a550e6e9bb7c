using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Priors.Motion.Network;
using VipLive.Training.Clips;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

/// <summary>
/// Scores methods on unvaried clips, with sensor errors of the usual size. Each clip's start is unknown.
/// </summary>
internal sealed class Evaluation(IReadOnlyList<Clip> clips)
{
    public Tally Score(
        MotionNetwork network, Rig rig, PredictionMode mode, bool hasAcceleration = true, bool remembers = true)
    {
        var predictor = new MotionPredictor(network);
        var memory = new MotionMemory(network);
        var tally = new Tally(rig);
        foreach (var (performance, history) in Wear(rig))
        {
            history.HasAcceleration = hasAcceleration;
            memory.Start(0, isUpright: false);
            while (memory.IsDue((double)performance.Count / Performance.RateHz))
                predictor.Remember(history, performance.Size, memory);
            memory.LookBack();
            for (var frame = 1; frame + 1 < performance.Count; frame += 3)
            {
                var timeSeconds = (double)frame / Performance.RateHz;
                tally.Add(
                    performance,
                    frame,
                    predictor.Predict(history, timeSeconds, performance.Size, mode, remembers ? memory : null)!);
            }
        }

        return tally;
    }

    public Tally Score(GaussianBaseline baseline, Rig rig)
    {
        var tally = new Tally(rig);
        foreach (var (performance, history) in Wear(rig))
        {
            for (var frame = 1; frame + 1 < performance.Count; frame += Performance.RateHz)
                tally.Add(performance, frame, baseline.Predict(history, (double)frame / Performance.RateHz, rig.Imus));
        }

        return tally;
    }

    private IEnumerable<(Performance, NoisyHistory)> Wear(Rig rig)
    {
        var dice = new Dice(7);
        foreach (var clip in clips)
        {
            var performance = new Performance(clip.Proportions, clip.Frames.Length);
            var history = new NoisyHistory(dice, performance, rig, errorScale: 1);
            for (var frame = 0; frame < clip.Frames.Length; frame += Clip.RateHz / Performance.RateHz)
            {
                performance.Add(clip.Frames[frame]);
                history.Measure();
            }

            yield return (performance, history);
        }
    }
}
