using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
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
/// <param name="biases">By subject and joint: the place of that constant, where there is one.</param>
internal sealed class PredictionFactor(
    Chain chain, double stepSeconds, FrameUse use, MotionOptions options, int?[][] biases) : IFactor
{
    private readonly Loss changeLoss = Loss.Cauchy(options.ChangeOutlierDeviations);
    private readonly Loss levelLoss = Loss.SoftAbsolute(options.PredictionOutlierDeviations);
    private readonly bool followsCameras = chain.Views.Length > 0 && use != FrameUse.Live;
    private readonly SlowError slow = new(options.PredictionCorrelationSeconds, stepSeconds);
    private readonly double velocityWeight = new SlowError(options.VelocityCorrelationSeconds, stepSeconds).LevelWeight;

    public void Prepare(Frame frame)
    {
        foreach (var body in chain.People)
        {
            var guesses = frame.Expectations[body.Slot].Guesses;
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
        ref var guess = ref frames[0].Expectations[body.Slot].Guesses[(int)bone];
        if (!guess.IsPresent)
            return;
        var column = body.Column + BodyState.Column(bone);
        var scale = guess.InverseDeviation;
        var bias = biases[body.Owner][(int)bone];
        var error = guess.Error.Radians - (bias is null ? default : frames[0].Constants.Vector(bias.Value));
        if (sink.Begin(
            error.Scale(scale),
            slow.LevelWeight * frames[0].Expectations[body.Slot].NaturalShares[(int)bone],
            levelLoss))
        {
            if (bias is not null)
                sink.AddConstant(bias.Value, Matrix3.Diagonal(-scale));
            sink.Add(sink.Column(0, column), guess.Error.ByBone.ScaleRows(scale));
            sink.End();
        }

        if (frames.Length < 2)
            return;
        ref var next = ref frames[1].Expectations[body.Slot].Guesses[(int)bone];
        scale /= slow.ChangeRatio;
        var weight = followsCameras && !frames[0].People[body.Slot].MeasuredBones.HasAnyOnLimbOf(bone)
            ? options.BareLimbChangeWeight
            : options.PredictionChangeWeight;
        if (next.IsPresent && sink.Begin((next.Error.Radians - guess.Error.Radians).Scale(scale), weight, changeLoss))
        {
            sink.Add(sink.Column(1, column), next.Error.ByBone.ScaleRows(scale));
            sink.Add(sink.Column(0, column), guess.Error.ByBone.ScaleRows(-scale));
            sink.End();
        }
    }

    private void AddPosition(Frame frame, ResidualSink sink, ChainBody body)
    {
        var scale = new Vector3D(1, 0, 1) / options.BridgeMeters;
        if (frame.Expectations[body.Slot].Position is not { } expected
            || !sink.Begin((frame.Bodies[body.Slot].Position - expected).Scale(scale), slow.LevelWeight))
        {
            return;
        }

        sink.Add(sink.Column(0, body.Column), Matrix3.Diagonal(scale));
        sink.End();
    }

    private void AddVelocity(ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body)
    {
        if (frames[0].Expectations[body.Slot].Predicted is not { } now
            || frames[1].Expectations[body.Slot].Predicted is not { } next)
        {
            return;
        }
        var scale = now.InverseVelocityDeviation;
        var velocity = (frames[1].Bodies[body.Slot].Position - frames[0].Bodies[body.Slot].Position) / stepSeconds
            - frames[1].Expectations[body.Slot].GroundVelocity;
        if (!sink.Begin(
            (velocity - (now.Velocity + next.Velocity) / 2).Scale(scale), velocityWeight, changeLoss))
        {
            return;
        }
        sink.AddOpposed(
            sink.Column(1, body.Column), sink.Column(0, body.Column), Matrix3.Diagonal(scale / stepSeconds));
        sink.End();
    }
}
