using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;

namespace VipLive.Training.Predictor;

/// <summary>The sets of sensors that training sees, as a bit for each <see cref="Segment"/>.</summary>
internal static class RigMix
{
    private static readonly (IReadOnlyList<Segment> Rig, int Share)[] Usual =
    [
        (Rigs.Six, 9), (Rigs.Five, 2), (Rigs.Seven, 2), (Rigs.Eight, 3), (Rigs.Ten, 1), (Rigs.Thirteen, 2),
        (Rigs.ChestAndLegs, 1), ([Segment.Pelvis, .. Rigs.ChestAndLegs], 1),
    ];

    private static readonly int[] Lots = [.. Usual.SelectMany(entry => Enumerable.Repeat(Bits(entry.Rig), entry.Share))];

    public static int Bits(IEnumerable<Segment> rig) => rig.Sum(segment => 1 << (int)segment);

    /// <summary>Mostly a usual rig; sometimes one with a sensor more or less; sometimes any set at all.</summary>
    public static int Draw(Dice dice)
    {
        int AnySensor() => 1 << (int)MotionFeatures.Sensors[dice.Below(MotionFeatures.Sensors.Length)];

        if (dice.Chance(0.85))
            return Lots[dice.Below(Lots.Length)] ^ (dice.Chance(0.2) ? AnySensor() : 0);
        var worn = 0;
        for (var draws = 1 + dice.Below(16); draws > 0; draws--)
            worn |= AnySensor();
        return worn;
    }
}
