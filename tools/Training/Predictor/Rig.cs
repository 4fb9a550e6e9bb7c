using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Motions;
using static VipLive.Body.Segment;

namespace VipLive.Training.Predictor;

/// <summary>What someone wears.</summary>
/// <param name="Trackers">Of the head and the hands.</param>
internal sealed record Rig(IReadOnlyList<Segment> Imus, IReadOnlyList<Segment> Trackers)
{
    private static readonly Segment[] Headset = [Head, LeftHand, RightHand];

    private static readonly (Rig Rig, int Share)[] Usual =
    [
        (Of(Rigs.Six), 15), (Of(Rigs.Five), 2), (Of(Rigs.Seven), 3), (Of(Rigs.Eight), 3), (Of(Rigs.Ten), 1),
        (Of(Rigs.Thirteen), 3), (Of(Rigs.ChestAndLegs), 1), (Of([Pelvis, .. Rigs.ChestAndLegs]), 1),
        (ThreeInVr, 3), (SixInVr, 2), (new(Rigs.ChestAndLegs, Headset), 1), (new([], Headset), 1),
    ];

    private static readonly Rig[] Lots = [.. Usual.SelectMany(entry => Enumerable.Repeat(entry.Rig, entry.Share))];

    public static Rig ThreeInVr => new([Pelvis, LeftShank, RightShank], Headset);

    public static Rig SixInVr => new([Pelvis, .. Rigs.ChestAndLegs], Headset);

    public static Rig Of(IReadOnlyList<Segment> imus) => new(imus, []);

    /// <summary>Mostly a usual rig; sometimes one with a sensor more or less; sometimes any set at all.</summary>
    public static Rig Draw(Dice dice)
    {
        Segment AnySensor() => MotionFeatures.Sensors[dice.Below(MotionFeatures.Sensors.Length)];

        if (dice.Chance(0.12))
        {
            return new(
                [.. Enumerable.Range(0, 1 + dice.Below(16)).Select(_ => AnySensor()).Distinct()],
                dice.Chance(0.3) ? Array.FindAll(Headset, _ => dice.Chance(0.7)) : []);
        }

        var usual = Lots[dice.Below(Lots.Length)];
        if (!dice.Chance(0.15))
            return usual;
        var odd = AnySensor();
        return usual with { Imus = [.. usual.Imus.Contains(odd) ? usual.Imus.Except([odd]) : usual.Imus.Append(odd)] };
    }

    public override string ToString() => Trackers.Count == 0 ? $"{Imus.Count}" : $"{Imus.Count} and VR";
}
