using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;

namespace VipLive.Training.Motions;

/// <summary>
/// A made-up person, with a body and habits of their own, who moves without end: a <see cref="Medley"/>, at times with
/// another's arms and head, or with an <see cref="Improvisation"/>.
/// </summary>
internal sealed class Actor
{
    private readonly Medley body;
    private readonly Medley arms;
    private readonly Fader gesturing;
    private readonly Fader gesturingAtRest;
    private readonly Improvisation improvisation;
    private readonly Habits habits;
    private readonly Anatomy anatomy;
    private readonly double legMeters;
    private Vector3D travelled;

    public Actor(Repertoire repertoire, Dice dice)
    {
        Proportions = DrawBody(dice);
        legMeters = BodySize.Of(Proportions.Offsets.AsSpan()).Leg;
        body = new(repertoire, dice, restsPerSecond: 0.06);
        arms = new(repertoire, dice, restsPerSecond: 0.1);
        gesturing = new(dice, 0.1);
        gesturingAtRest = new(dice, 0.5);
        improvisation = new(dice);
        habits = new(dice);
        anatomy = Anatomy.Draw(new(dice.Bits()), scale: dice.Chance(0.25) ? 0 : dice.Uniform(0.5, 1.3));
    }

    public Proportions Proportions { get; }

    /// <summary>As of the last pose.</summary>
    public double FloorMeters => body.Stance.Floor * legMeters;

    public Posture Posture => body.Posture;

    /// <summary>From 0 in a rest to 1.</summary>
    public double Tempo => body.Tempo;

    public Pose Next(double stepSeconds)
    {
        body.Advance(stepSeconds);
        var stance = body.Stance;
        var bones = stance.ParentFromBone;
        var areArmsFree = (bones[0] * Vector3D.UnitZ).Y > -0.7
            && (Posture != Posture.OnFloor || stance.SupportShares[(int)ContactPoint.Back] > 0.1 || Tempo < 1);
        var isStanding = Posture == Posture.Upright && stance.Travel.Length < 0.25 * stepSeconds
            && Math.Min(Math.Abs(bones[(int)Joint.LeftKnee].W), Math.Abs(bones[(int)Joint.RightKnee].W)) > 0.94;
        Gesture(bones, stepSeconds, areArmsFree);
        improvisation.Apply(stance, stepSeconds, areArmsFree, isStanding);
        habits.Apply(bones, stepSeconds * double.Lerp(0.1, 1, Tempo));

        var pose = anatomy.ApplyTo(Pose.FromLocalRotations(Proportions, default, bones), Proportions);
        travelled += stance.Travel;
        var pelvis = (travelled with { Y = stance.Height } + stance.SupportFromPelvis) * legMeters;
        for (ContactPoint point = 0; (int)point < ContactPoints.Count; point++)
            pelvis -= point.Underside(pose, Proportions) * stance.SupportShares[(int)point];
        foreach (ref var position in pose.Positions.AsSpan())
            position += pelvis;
        return pose;
    }

    private static Proportions DrawBody(Dice dice)
    {
        var heightMeters = dice.Uniform(1.45, 2);
        var usual = Proportions.FromHeight(heightMeters).Lengths();
        double? Vary(double? meters, double share) => meters * Math.Exp(share * dice.Gaussian());
        return Proportions.FromHeight(heightMeters, new()
        {
            Thigh = Vary(usual.Thigh, 0.06),
            Shank = Vary(usual.Shank, 0.06),
            UpperArm = Vary(usual.UpperArm, 0.12),
            Forearm = Vary(usual.Forearm * 1.05, 0.1),
            HipWidth = Vary(usual.HipWidth, 0.12),
            ShoulderWidth = Vary(usual.ShoulderWidth, 0.08),
            Trunk = Vary(usual.Trunk, 0.06),
        });
    }

    private void Gesture(Rotation[] bones, double stepSeconds, bool areArmsFree)
    {
        gesturing.Advance(stepSeconds, areArmsFree);
        gesturingAtRest.Advance(stepSeconds, areArmsFree && Tempo < 1);
        var weight = 1 - (1 - gesturing.Weight) * (1 - gesturingAtRest.Weight);
        if (weight == 0)
            return;
        arms.Advance(stepSeconds);
        for (var joint = (int)Joint.Neck; joint < bones.Length; joint++)
            bones[joint] = Stance.Mix(bones[joint], arms.Stance.ParentFromBone[joint], weight);
    }
}
