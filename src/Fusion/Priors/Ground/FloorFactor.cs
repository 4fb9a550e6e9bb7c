using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Keeps the body out of the floor and draws planted soles onto it. That pull lets go of a foot on a step, so a much
/// weaker one on the body's lowest point, which never lets go, stops the height from drifting away.
/// </summary>
internal sealed class FloorFactor(Chain chain, double stepSeconds, GroundOptions options) : IFactor
{
    // Someone who kneels, sits, lies or stands on their hands rests on these, each with about this much flesh under it.
    private static readonly (Joint Joint, double RadiusMeters)[] Bearers =
    [
        (Joint.LeftKnee, 0.05), (Joint.RightKnee, 0.05), (Joint.LeftHip, 0.08), (Joint.RightHip, 0.08),
        (Joint.LeftShoulder, 0.06), (Joint.RightShoulder, 0.06), (Joint.LeftWrist, 0.03), (Joint.RightWrist, 0.03),
    ];

    private readonly Loss plantedLoss = Loss.Cauchy(options.PlantedOutlierDeviations);
    private readonly Loss lastingLoss = Loss.SoftAbsolute(options.HeightOutlierDeviations);
    private readonly double weight = new SlowError(options.HeightCorrelationSeconds, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            SurfacePoint lowest = default;
            for (var index = 0; index < SoleValues.Count + Bearers.Length; index++)
            {
                var point = PointOf(frames[0], body, index);
                var isSole = index < SoleValues.Count;
                if (isSole && frames[0].Contacts[body.Slot][index] is > 0.05 and var planted)
                    AddHeight(frames, sink, point, options.PlantedMeters, weight * planted * planted, plantedLoss);
                if (point.HeightMeters < 0)
                {
                    AddHeight(
                        frames,
                        sink,
                        point,
                        isSole ? 2 * options.PlantedMeters : options.BearerMeters,
                        weight,
                        lastingLoss);
                }
                if (index == 0 || point.HeightMeters < lowest.HeightMeters)
                    lowest = point;
            }

            AddHeight(frames, sink, lowest, options.LowestMeters, weight, lastingLoss);
        }
    }

    /// <summary>The soles come first, then the bearers.</summary>
    private static SurfacePoint PointOf(Frame frame, ChainBody body, int index)
    {
        if (index < SoleValues.Count)
        {
            var sole = Soles.Point(body, index);
            var fromAnkle = Soles.FromAnkle(frame, body, index);
            return new(sole, fromAnkle, sole.Locate(frame, fromAnkle).Y);
        }

        var (joint, radiusMeters) = Bearers[index - SoleValues.Count];
        return new(new(body, joint, joint), default, frame.Bodies[body.Slot].Positions[(int)joint].Y - radiusMeters);
    }

    private static void AddHeight(
        ReadOnlySpan<Frame> frames,
        ResidualSink sink,
        in SurfacePoint point,
        double deviationMeters,
        double weight,
        Loss loss)
    {
        var scale = new Vector3D(0, 1 / deviationMeters, 0);
        if (!sink.Begin(scale * point.HeightMeters, weight, loss))
            return;
        point.Point.AddJacobian(sink, frames, 0, point.TurnedOffset, Matrix3.Diagonal(scale));
        sink.End();
    }

    private readonly record struct SurfacePoint(BodyPoint Point, Vector3D TurnedOffset, double HeightMeters);
}
