using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Keeps the body out of the floor and draws planted points onto it. That pull lets go of a foot on a step or a seat on
/// a chair, so a much weaker one on the body's lowest point, which never lets go, stops the height from drifting away.
/// </summary>
internal sealed class FloorFactor(Chain chain, double stepSeconds, GroundOptions options) : IFactor
{
    private readonly Loss plantedLoss = Loss.Cauchy(options.PlantedOutlierDeviations);
    private readonly Loss lastingLoss = Loss.SoftAbsolute(options.HeightOutlierDeviations);
    private readonly double levelWeight = new SlowError(options.HeightCorrelationSeconds, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            SurfacePoint lowest = default;
            var groundMeters = frames[0].Expectations[body.Slot].GroundMeters;
            var weight = levelWeight * (frames[0].Expectations[body.Slot].IsOnFlight ? options.Stairs.FlightShare : 1);
            for (var index = 0; index < ContactPoints.Count; index++)
            {
                var point = new SurfacePoint(body, index, Supports.Locate(frames[0], body, index).Y - groundMeters);
                var isSole = index < ContactPoints.SoleCount;
                if (frames[0].Contacts[body.Slot][index] is > 0.05 and var planted)
                {
                    var deviationMeters = isSole ? options.PlantedMeters : options.RestingMeters;
                    AddHeight(frames, sink, point, deviationMeters, weight * planted * planted, plantedLoss);
                }

                if (point.HeightMeters < 0)
                {
                    AddHeight(
                        frames,
                        sink,
                        point,
                        isSole ? 2 * options.PlantedMeters : options.SinkingMeters,
                        weight,
                        lastingLoss);
                }
                if (index == 0 || point.HeightMeters < lowest.HeightMeters)
                    lowest = point;
            }

            AddHeight(frames, sink, lowest, options.LowestMeters, weight, lastingLoss);
        }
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
        Supports.Point(point.Person, point.Index).AddJacobian(
            sink, frames, 0, Supports.FromJoint(frames[0], point.Person, point.Index), Matrix3.Diagonal(scale));
        sink.End();
    }

    private readonly record struct SurfacePoint(ChainBody Person, int Index, double HeightMeters);
}
