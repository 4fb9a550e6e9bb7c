using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>Scores methods on unvaried clips, ten times a second, with sensor errors of the usual size.</summary>
internal sealed class Evaluation(IEnumerable<Clip> clips)
{
    private readonly Track[] tracks =
        [.. clips.Select((clip, index) =>
            new Track(clip.Proportions, clip.Frames, new SourceClip(clip).Contacts, new Noise((ulong)index)))];

    public Tally Score(Perceptron network, IReadOnlyList<Segment> rig, PredictionMode mode, bool hasAcceleration = true)
    {
        var predictor = new MotionPredictor(network);
        return Score(rig, (tally, history, track, frame) =>
        {
            history.HasAcceleration = hasAcceleration;
            tally.Add(track, frame, predictor.Predict(history, 0, track.LegMeters, mode)!);
        });
    }

    public Tally Score(GaussianBaseline baseline, IReadOnlyList<Segment> rig) =>
        Score(rig, (tally, history, track, frame) => tally.Add(track, frame, baseline.Predict(history, rig)));

    private Tally Score(IReadOnlyList<Segment> rig, Action<Tally, NoisyHistory, Track, int> add)
    {
        var tally = new Tally(rig);
        var history = new NoisyHistory(new(7));
        foreach (var track in tracks)
        {
            for (var frame = 1; frame <= track.LastFrame; frame += Clip.RateHz / 10)
            {
                history.Reset(track, frame, RigMix.Bits(rig), 1);
                add(tally, history, track, frame);
            }
        }

        return tally;
    }
}
