using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>
/// Keeps the body out of the floor and draws planted soles onto it. That pull lets go of a foot on a step, so a much
/// weaker one on the body's lowest point, which never lets go, stops the height from drifting away.
/// </summary>
internal sealed class FloorFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double PlantedMeters = 0.02;
    private const double LowestMeters = 0.15;

    // Loose, since the skeleton's joints are not the skin, and a firm floor under both knees and toes would bend the
    // knees to fit.
    private const double BearerMeters = 0.2;

    private static readonly Loss PlantedLoss = Loss.Cauchy(1.5);
    private static readonly Loss LastingLoss = Loss.SoftAbsolute(2);

    // Someone who kneels, sits, lies or stands on their hands rests on these, each with about this much flesh under it.
    private static readonly (Joint Joint, double RadiusMeters)[] Bearers =
    [
        (Joint.LeftKnee, 0.05), (Joint.RightKnee, 0.05), (Joint.LeftHip, 0.08), (Joint.RightHip, 0.08),
        (Joint.LeftShoulder, 0.06), (Joint.RightShoulder, 0.06), (Joint.LeftWrist, 0.03), (Joint.RightWrist, 0.03),
    ];

    private readonly double weight = new SlowError(correlationSeconds: 0.5, stepSeconds).LevelWeight;

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        foreach (var body in chain.People)
        {
            SurfacePoint lowest = default;
            for (var index = 0; index < PersonFrame.SolePoints + Bearers.Length; index++)
            {
                var point = PointOf(frames[0], body, index);
                var isSole = index < PersonFrame.SolePoints;
                if (isSole && frames[0].People[body.Slot].Contacts[index] is > 0.05 and var planted)
                    AddHeight(frames, sink, point, PlantedMeters, weight * planted * planted, PlantedLoss);
                if (point.HeightMeters < 0)
                    AddHeight(frames, sink, point, isSole ? 2 * PlantedMeters : BearerMeters, weight, LastingLoss);
                if (index == 0 || point.HeightMeters < lowest.HeightMeters)
                    lowest = point;
            }

            AddHeight(frames, sink, lowest, LowestMeters, weight, LastingLoss);
        }
    }

    /// <summary>The soles come first, then the bearers.</summary>
    private static SurfacePoint PointOf(Frame frame, ChainBody body, int index)
    {
        if (index < PersonFrame.SolePoints)
        {
            var sole = Soles.Point(body, index);
            var fromAnkle = Soles.FromAnkle(frame, body, index);
            return new(sole, fromAnkle, sole.Locate(frame, fromAnkle).Y);
        }

        var (joint, radiusMeters) = Bearers[index - PersonFrame.SolePoints];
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
