using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// Zero when the bones that carry no sensor, and the pelvis's velocity, are as the motion predictor expects from the
/// sensors' recent readings. It is a pose prior that depends on the pose and on time.
/// </summary>
/// <remarks>
/// Someone who carries their arms unlike the clips' actors does so all take long. That part of the error is a constant,
/// their bias; counted afresh every second, it would bend headings and keypoint offsets instead.
/// </remarks>
internal sealed class PredictionFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double BridgeMeters = 0.05;

    // Predictions shake more from frame to frame than their slow error implies.
    private const double ChangeWeight = 0.3;

    private static readonly Loss Loss = Loss.Cauchy(3);
    private static readonly Loss LevelLoss = Loss.SoftAbsolute(2);

    private readonly SlowError slow = new(correlationSeconds: 0.5, stepSeconds);
    private readonly double velocityWeight = new SlowError(correlationSeconds: 0.3, stepSeconds).LevelWeight;

    public void Prepare(Frame frame)
    {
        foreach (var body in chain.People)
        {
            var guesses = frame.People[body.Slot].Guesses;
            for (var bone = 0; bone < guesses.Length; bone++)
            {
                if (guesses[bone].IsPresent)
                {
                    guesses[bone].Error.Update(
                        guesses[bone].WorldFromBone, frame.Bodies[body.Slot].WorldFromBone[bone]);
                }
            }
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            foreach (var bone in frames[0].Bodies[body.Slot].Bones)
                AddBone(frames, sink, body, bone);
            if (frames.Length > 1)
                AddVelocity(frames, sink, body);
            AddPosition(frames[0], sink, body);
        }
    }

    private void AddBone(ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body, Joint bone)
    {
        ref var guess = ref frames[0].People[body.Slot].Guesses[(int)bone];
        if (!guess.IsPresent)
            return;
        var column = body.Column + BodyState.Column(bone);
        var scale = guess.InverseDeviation;
        var bias = frames[0].Constants.Layout.Subject(body.Owner).PredictionBias(bone);
        var error = guess.Error.Radians - (bias is null ? default : frames[0].Constants.Vector(bias.Value));
        if (sink.Begin(
            error.Scale(scale), slow.LevelWeight * frames[0].People[body.Slot].NaturalShare(bone), LevelLoss))
        {
            if (bias is not null)
                sink.AddConstant(bias.Value, Matrix3.Diagonal(-scale));
            sink.Add(sink.Column(0, column), guess.Error.ByBone.ScaleRows(scale));
            sink.End();
        }

        if (frames.Length < 2)
            return;
        ref var next = ref frames[1].People[body.Slot].Guesses[(int)bone];
        scale /= slow.ChangeRatio;
        if (next.IsPresent && sink.Begin((next.Error.Radians - guess.Error.Radians).Scale(scale), ChangeWeight, Loss))
        {
            sink.Add(sink.Column(1, column), next.Error.ByBone.ScaleRows(scale));
            sink.Add(sink.Column(0, column), guess.Error.ByBone.ScaleRows(-scale));
            sink.End();
        }
    }

    private void AddPosition(Frame frame, ResidualSink sink, ChainBody body)
    {
        var scale = new Vector3D(1, 0, 1) / BridgeMeters;
        if (frame.People[body.Slot].ExpectedPosition is not { } expected
            || !sink.Begin((frame.Bodies[body.Slot].Position - expected).Scale(scale), slow.LevelWeight))
        {
            return;
        }

        sink.Add(sink.Column(0, body.Column), Matrix3.Diagonal(scale));
        sink.End();
    }

    private void AddVelocity(ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body)
    {
        var person = frames[0].People[body.Slot];
        var next = frames[1].People[body.Slot];
        var scale = person.InverseVelocityDeviation;
        if (scale == Vector3D.Zero || next.InverseVelocityDeviation == Vector3D.Zero)
            return;
        var velocity = (frames[1].Bodies[body.Slot].Position - frames[0].Bodies[body.Slot].Position) / stepSeconds;
        if (!sink.Begin(
            (velocity - (person.ExpectedVelocity + next.ExpectedVelocity) / 2).Scale(scale), velocityWeight, Loss))
        {
            return;
        }
        sink.AddOpposed(
            sink.Column(1, body.Column), sink.Column(0, body.Column), Matrix3.Diagonal(scale / stepSeconds));
        sink.End();
    }
}
