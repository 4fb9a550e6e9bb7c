using VipLive.Body;
using VipLive.Simulation;
using VipLive.Training.Clips;
using static VipLive.Training.Motions.KeyPose;

namespace VipLive.Training.Motions;

/// <summary>
/// Made-up clips of sitting, kneeling, crawling and lying, of which the captured ones hold only minutes. A body goes
/// from one <see cref="KeyPose"/> to the next, and its lowest points stay where they are.
/// </summary>
internal static class Floorwork
{
    public const string Actor = "made-up";

    private const int KeyCount = 9;
    private const double GripMeters = 0.02;

    private static readonly Proportions Body = Proportions.FromHeight(1.7);

    // Which pose can follow which, either way round.
    private static readonly (KeyPose, KeyPose)[] Moves =
    [
        (Standing, Stooping), (Stooping, OnChair), (OnChair, OnChair), (OnChair, Lounging), (Stooping, Crouching),
        (Stooping, Kneeling),
        (Crouching, AllFours), (Crouching, Plank), (Crouching, SittingUp), (Kneeling, AllFours), (Kneeling, OnHeels),
        (OnHeels, AllFours), (AllFours, AllFours), (AllFours, OnElbows), (AllFours, Plank), (Plank, Prone),
        (OnElbows, Prone),
        (OnElbows, OnElbows), (Prone, OnSide), (OnSide, Supine), (OnSide, KneesUp), (Supine, KneesUp), (Supine, Supine),
        (Supine, LeaningBack), (KneesUp, SittingUp), (LeaningBack, SittingUp),
    ];

    public static Clip Make(Dice dice)
    {
        var key = dice.Chance(0.6) ? Standing : Moves[dice.Below(Moves.Length)].Item2;
        var before = key;
        var isLeftUp = dice.Chance(0.5);
        var yawRadians = 0.0;
        List<Rotation[]> frames = [key.Draw(Body, dice, isLeftUp)];
        for (var count = 0; count < KeyCount; count++)
        {
            var next = Follow(key, before, dice);

            // Rolling over leaves the head where it was, and lying back puts it behind.
            if ((key == OnSide && next.Pitch < 0) || (next == OnSide && key.Pitch < 0))
                yawRadians += Math.PI;
            var target = next.Draw(Body, dice, isLeftUp);
            target[0] = Rotation.AboutY(yawRadians += 0.12 * dice.Gaussian()) * target[0];
            Move(frames, target, dice);
            if (next == key && (key == AllFours || key == OnElbows))
                Crawl(frames, dice, isLow: key == OnElbows);
            before = key;
            key = next;
        }

        return new(Actor + "_floorwork", Body, Place(frames));
    }

    private static KeyPose Follow(KeyPose key, KeyPose before, Dice dice)
    {
        KeyPose[] choices =
        [
            .. Moves.SelectMany(move => new[] { move, (move.Item2, move.Item1) }).Where(move => move.Item1 == key)
                .Select(move => move.Item2),
        ];
        var choice = choices[dice.Below(choices.Length)];
        return choice == before ? choices[dice.Below(choices.Length)] : choice;
    }

    /// <summary>Each limb leaves and arrives at a time of its own.</summary>
    private static void Move(List<Rotation[]> frames, Rotation[] target, Dice dice)
    {
        var start = frames[^1];
        var seconds = dice.Uniform(0.9, 2.3);
        var delays = Enumerable.Range(0, 5).Select(limb => limb == 0 ? 0.12 : dice.Uniform(0, 0.25)).ToArray();
        static int Limb(Joint joint) =>
            joint == joint.Mirror() ? 0 : (joint > Joint.Neck ? 1 : 3) + (joint < joint.Mirror() ? 0 : 1);
        var frameCount = (int)((seconds + (dice.Chance(0.4) ? dice.Uniform(0, 1.5) : 0)) * Clip.RateHz);
        for (var frame = 1; frame <= frameCount; frame++)
        {
            var share = frame / (seconds * Clip.RateHz);
            frames.Add([.. Skeleton.Joints.Select(joint => Rotation.Slerp(
                start[(int)joint],
                target[(int)joint],
                Curves.Ease(share, delays[Limb(joint)], delays[Limb(joint)] + 0.75)))]);
        }
    }

    /// <summary>
    /// Each arm swings with the opposite leg, and both bend to clear the floor on their way forwards.
    /// </summary>
    private static void Crawl(List<Rotation[]> frames, Dice dice, bool isLow)
    {
        var rest = frames[^1];
        var seconds = dice.Uniform(3, 7);
        var strideSeconds = dice.Uniform(1, 2.2);
        var reachRadians = dice.Uniform(0.25, 0.55);
        var armLead = dice.Uniform(0.5, 1) * Math.PI;
        var direction = dice.Chance(0.85) ? 1 : -1;
        for (var frame = 1; frame <= seconds * Clip.RateHz; frame++)
        {
            var timeSeconds = (double)frame / Clip.RateHz;
            var size =
                reachRadians * (Curves.Ease(timeSeconds, 0, 0.8) - Curves.Ease(timeSeconds, seconds - 0.8, seconds));
            var bones = (Rotation[])rest.Clone();
            for (var side = 0; side < 2; side++)
            {
                void Turn(Joint left, Rotation turn) =>
                    bones[(int)left + side] = (side == 0 ? turn : turn.Mirrored()) * bones[(int)left + side];
                static double Lift(double phase) => Math.Pow(Math.Max(Math.Cos(phase), 0), 2);
                var leg = Math.Tau * timeSeconds / strideSeconds + side * Math.PI;
                var swing = direction * size * Math.Sin(leg);
                var draw = size + swing;

                // Lying low, a knee is drawn up to the side.
                Turn(
                    Joint.LeftHip,
                    isLow
                        ? Rotation.AboutZ(draw) * Rotation.AboutY(draw)
                        : Rotation.AboutZ(0.2 * size * Lift(leg)) * Rotation.AboutX(-swing));
                Turn(Joint.LeftKnee, Rotation.AboutX(isLow ? 1.5 * draw : swing + 0.4 * size * Lift(leg)));
                Turn(Joint.LeftShoulder, Rotation.AboutX(-0.9 * direction * size * Math.Sin(leg + armLead)));
                Turn(
                    Joint.LeftElbow,
                    Rotation.Exp(
                        Hinge.Of(Joint.LeftElbow)!.Value.FlexionAxis
                            * ((isLow ? 0.5 : 1.8) * size * Lift(leg + armLead))));
                bones[0] *= Rotation.AboutY((side == 0 ? 0.2 : -0.2) * size * Lift(leg));
            }

            frames.Add(bones);
        }
    }

    private static Pose[] Place(List<Rotation[]> frames)
    {
        var points = Enum.GetValues<ContactPoint>();
        var poses = new Pose[frames.Count];
        Vector3D[]? before = null;
        var velocity = Vector3D.Zero;
        var pelvis = Vector3D.Zero;
        for (var frame = 0; frame < poses.Length; frame++)
        {
            var pose = Pose.FromLocalRotations(Body, default, frames[frame]);
            var places = Array.ConvertAll(points, point => point.Underside(pose, Body));
            var grips = Array.ConvertAll(places, place => Math.Exp(-place.Y / GripMeters));
            var slip = Vector3D.Zero;
            var lowest = 0.0;
            for (var point = 0; point < points.Length; point++)
            {
                slip += (places[point] - (before ?? places)[point]) * (grips[point] / grips.Sum());
                lowest += places[point].Y * grips[point] / grips.Sum();
            }

            // A body has mass, and takes some frames to follow a change of grip.
            velocity = Vector3D.Lerp(velocity, -slip.Horizontal, 0.25);
            pelvis = (pelvis + velocity) with { Y = -lowest };
            poses[frame] = Pose.FromWorldRotations(Body, pelvis, pose.WorldFromBone);
            before = places;
        }

        return poses;
    }
}
