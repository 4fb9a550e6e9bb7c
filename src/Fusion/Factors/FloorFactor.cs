using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>
/// Keeps the soles out of the floor and draws planted ones onto it. That pull lets go of a foot on a step, so a much
/// weaker one on the lowest sole, which never lets go, stops the height from drifting away.
/// </summary>
internal sealed class FloorFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double PlantedMeters = 0.02;
    private const double LowestMeters = 0.15;
    private static readonly Loss PlantedLoss = Loss.Cauchy(1.5);
    private static readonly Loss LastingLoss = Loss.SoftAbsolute(2);

    private readonly double weight = new SlowError(correlationSeconds: 0.5, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            for (var sole = 0; sole < PersonFrame.SolePoints; sole++)
            {
                var planted = frames[0].People[body.Slot].Contacts[sole];
                if (planted > 0.05)
                    AddHeight(frames, sink, body, sole, PlantedMeters, weight * planted * planted, PlantedLoss);
                if (Soles.Locate(frames[0], body, sole).Y < 0)
                    AddHeight(frames, sink, body, sole, 2 * PlantedMeters, weight, LastingLoss);
            }

            AddHeight(frames, sink, body, Soles.Lowest(frames[0], body), LowestMeters, weight, LastingLoss);
        }
    }

    private static void AddHeight(
        ReadOnlySpan<Frame> frames, ResidualSink sink, ChainBody body, int sole, double deviationMeters, double weight, Loss loss)
    {
        var scale = new Vector3D(0, 1 / deviationMeters, 0);
        if (!sink.Begin(Soles.Locate(frames[0], body, sole).Scale(scale), weight, loss))
            return;
        Soles.Point(body, sole).AddJacobian(sink, frames, 0, Soles.FromAnkle(frames[0], body, sole), Matrix3.Diagonal(scale));
        sink.End();
    }
}
