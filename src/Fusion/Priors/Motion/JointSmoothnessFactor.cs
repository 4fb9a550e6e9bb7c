using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// Each joint's speed and acceleration, against those that were learned. It carries the joints that no sensor measures.
/// </summary>
/// <remarks>
/// The same motion has smaller rates in some coordinates than in others, so this would turn the sensors' mountings
/// towards those. While calibrating it is therefore all but off. Only the small play of a hinge across its axis still
/// counts, which is real information.
/// </remarks>
internal sealed class JointSmoothnessFactor : IFactor
{
    private readonly Chain chain;
    private readonly Loss loss;
    private readonly double speedWeight;
    private readonly double accelerationWeight;
    private readonly Matrix3[] speedWhitening = new Matrix3[PoseModel.JointCount];
    private readonly Matrix3[] accelerationWhitening = new Matrix3[PoseModel.JointCount];

    public JointSmoothnessFactor(Chain chain, double stepSeconds, FrameUse use, MotionOptions options)
    {
        this.chain = chain;
        loss = Loss.SoftAbsolute(options.SmoothnessOutlierDeviations);
        speedWeight = new SlowError(options.JointSpeedCorrelationSeconds, stepSeconds).LevelWeight;
        accelerationWeight = new SlowError(options.JointAccelerationCorrelationSeconds, stepSeconds).LevelWeight;
        var isCalibrating = use == FrameUse.Calibration;
        var speed = isCalibrating ? options.CalibratingWidening : 1;
        var acceleration = isCalibrating ? options.CalibratingWidening : options.JointAccelerationWidening;
        foreach (var (index, joint) in PoseModel.Joints.Index())
        {
            var play = !isCalibrating ? 1
                : PoseModel.IsHinge(joint) ? options.CalibratingHingeWidening
                : options.CalibratingWidening;
            speedWhitening[index] = PoseModel.SpeedWhitening(index, speed, play) * (1 / stepSeconds);
            accelerationWhitening[index] =
                PoseModel.AccelerationWhitening(index, acceleration, play) * (1 / (stepSeconds * stepSeconds));
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            for (var index = 0; frames.Length > 1 && index < PoseModel.JointCount; index++)
            {
                if (PoseModel.IsCollar(PoseModel.Joints[index]))
                    continue;
                var speedScale = (frames[0].Expectations[body.Slot].SpeedScales[index]
                    + frames[1].Expectations[body.Slot].SpeedScales[index]) / 2;
                AddDifference(frames, sink, body, index, 1, speedWhitening[index] * (1 / speedScale), speedWeight);
                AddDifference(frames, sink, body, index, 2, accelerationWhitening[index], accelerationWeight);
            }
        }
    }

    private void AddDifference(
        ReadOnlySpan<Frame> frames,
        ResidualSink sink,
        ChainBody body,
        int index,
        int order,
        in Matrix3 whitening,
        double weight)
    {
        if (frames.Length <= order)
            return;
        var stencil = SmoothError.Stencil(order);
        var difference = Vector3D.Zero;
        for (var offset = 0; offset <= order; offset++)
            difference += frames[offset].People[body.Slot].Coordinates[index] * stencil[offset];
        if (!sink.Begin(whitening * difference, weight, loss))
            return;
        for (var offset = 0; offset <= order; offset++)
        {
            var coordinatesByBone = frames[offset].People[body.Slot].CoordinatesByBone[index];
            JointTerms.Add(sink, offset, body, index, whitening * coordinatesByBone * stencil[offset]);
        }

        sink.End();
    }
}
