using System.Numerics.Tensors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Hides the jumps that come from hindsight. When a picture or a new calibration changes the estimate of a frame that
/// was already sent, the change is held back as an offset and let go along a critically damped spring. Motion itself is
/// not filtered, so this adds no lag.
/// </summary>
internal sealed class CorrectionEasing(double stepSeconds, SmoothingOptions options)
{
    private readonly BodyState lastEstimate = new(isPerson: true);
    private readonly BodyState eased = new(isPerson: true);
    private readonly double[] offset = new double[BodyState.VariableCount(isPerson: true)];
    private readonly double[] offsetRate = new double[BodyState.VariableCount(isPerson: true)];
    private readonly double[] correction = new double[BodyState.VariableCount(isPerson: true)];
    private double briskness = 1;
    private bool hasEstimate;

    /// <param name="previous">
    /// The present estimate of the frame that was sent last; after a restart, the nearest there is.
    /// </param>
    /// <param name="newest">The estimate of the frame to send.</param>
    /// <param name="firmBones">Those that a sensor alone decides, and whose corrections are therefore small.</param>
    /// <returns>What to send, good until the next call.</returns>
    public BodyState Ease(BodyState previous, BodyState newest, BoneSet firmBones)
    {
        newest.StepFrom(previous, correction);
        var speed = TensorPrimitives.Norm(correction.AsSpan(3)) / Math.Sqrt(correction.Length - 3) / stepSeconds;
        var calmed = briskness * Math.Exp(-stepSeconds / options.CalmingSeconds);
        briskness = Math.Clamp(Math.Max(speed / options.BriskRadiansPerSecond, calmed), options.RestingShare, 1);
        lastEstimate.StepFrom(previous, correction);
        for (var index = 0; index < offset.Length; index++)
        {
            // The exact solution of x'' = -2 ω x' - ω² x over one step.
            var rate = index < 3 ? options.PositionRadiansPerSecond * Math.Sqrt(briskness)
                : firmBones.Has(newest.Bones[index / 3 - 1]) ? options.MeasuredRadiansPerSecond * briskness
                : options.InferredRadiansPerSecond * briskness;
            var start = hasEstimate ? offset[index] + correction[index] : 0;
            var startRate = offsetRate[index];
            var drive = (startRate + rate * start) * stepSeconds;
            var decay = Math.Exp(-rate * stepSeconds);
            offset[index] = (start + drive) * decay;
            offsetRate[index] = (startRate - rate * drive) * decay;
        }

        hasEstimate = true;
        lastEstimate.CopyFrom(newest);
        eased.CopyFrom(newest);
        eased.Move(offset);
        return eased;
    }
}
