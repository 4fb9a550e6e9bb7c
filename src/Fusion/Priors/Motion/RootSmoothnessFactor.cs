using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// The speed and acceleration, linear and angular, of each pelvis and each hand-held camera. They keep a body that
/// nothing measures from running off.
/// </summary>
/// <remarks>
/// The turn between two frames is ω = Log(R' R⁻¹). Steps δ' and δ change it by J⁻¹(ω) δ' - J⁻¹(-ω) δ.
/// </remarks>
internal sealed class RootSmoothnessFactor(Chain chain, double stepSeconds, MotionOptions options) : IFactor
{
    private readonly Loss loss = Loss.SoftAbsolute(options.SmoothnessOutlierDeviations);
    private readonly double speedWeight = new SlowError(options.RootSpeedCorrelationSeconds, stepSeconds).LevelWeight;
    private readonly double accelerationWeight =
        new SlowError(options.RootAccelerationCorrelationSeconds, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.Bodies)
        {
            var usual = body.IsPerson ? options.Pelvis : options.HandheldCamera;
            if (frames.Length > 1)
            {
                var moveScale = 1 / (usual.MetersPerSecond * stepSeconds);
                var turnScale = 1 / (usual.RadiansPerSecond * stepSeconds);
                AddChange(frames, sink, body, [1], moveScale, turnScale, speedWeight);
            }

            if (frames.Length > 2)
            {
                var moveScale = 1 / (usual.MetersPerSecondSquared * stepSeconds * stepSeconds);
                var turnScale = 1 / (usual.RadiansPerSecondSquared * stepSeconds * stepSeconds);
                AddChange(frames, sink, body, [-1, 1], moveScale, turnScale, accelerationWeight);
            }
        }
    }

    /// <summary>Adds a signed sum of the moves from one frame to the next, and the same sum of the turns.</summary>
    private void AddChange(
        ReadOnlySpan<Frame> frames,
        ResidualSink sink,
        ChainBody body,
        ReadOnlySpan<double> signs,
        double moveScale,
        double turnScale,
        double weight)
    {
        Span<Vector3D> turns = stackalloc Vector3D[2];
        var move = Vector3D.Zero;
        var turn = Vector3D.Zero;
        for (var offset = 0; offset < signs.Length; offset++)
        {
            var from = frames[offset].Bodies[body.Slot];
            var to = frames[offset + 1].Bodies[body.Slot];
            turns[offset] = (to.WorldFromBone[0] * from.WorldFromBone[0].Inverse()).Log();
            move += (to.Position - from.Position) * signs[offset];
            turn += turns[offset] * signs[offset];
        }

        if (sink.Begin(move * moveScale, weight, loss))
        {
            for (var offset = 0; offset < signs.Length; offset++)
            {
                var byMove = Matrix3.Identity * (signs[offset] * moveScale);
                sink.AddOpposed(sink.Column(offset + 1, body.Column), sink.Column(offset, body.Column), byMove);
            }

            sink.End();
        }

        if (!sink.Begin(turn * turnScale, weight, loss))
            return;
        var column = body.Column + BodyState.Column(Joint.Pelvis);
        for (var offset = 0; offset < signs.Length; offset++)
        {
            var byLater = Rotation.InverseLeftJacobian(turns[offset]) * (signs[offset] * turnScale);
            sink.Add(sink.Column(offset + 1, column), byLater);
            sink.Add(sink.Column(offset, column), -byLater.Transposed());
        }

        sink.End();
    }
}
