using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Scenes;

namespace VipLive.Training.Association;

/// <summary>Scenes of two subjects and three bystanders who cross each other before one camera.</summary>
internal static class Crowds
{
    public const double Seconds = 30;

    private const int TakeCount = 6;
    private const double StageMeters = 1.6;

    /// <summary>Takes to check association on, from clips that it was not learned from.</summary>
    public static void WriteTakes(ClipFolders folders, string outputFolder)
    {
        var clips = ClipLibrary.Load(folders.Bvh, HeldOut.IsInTake);
        for (var seed = 0; seed < TakeCount; seed++)
        {
            var rig = seed % 2 == 0 ? Rigs.Ten : Rigs.Six;
            foreach (var (name, motion, imu) in (ReadOnlySpan<(string, CameraMotion, ImuOptions?)>)
                [("static", CameraMotion.Static, null), ("handheld", CameraMotion.Handheld, new()),
                    ("handheld-no-imu", CameraMotion.Handheld, null)])
            {
                Build(clips, seed, rig, rig, new() { Motion = motion, Imu = imu })
                    .WriteTake(Path.Combine(outputFolder, $"{name}-{seed}"), Seconds, name);
            }
        }

        File.WriteAllText(Path.Combine(outputFolder, "NOTICE"), ClipLibrary.Credit + "\n");
    }

    public static Scene Build(
        List<Clip> clips,
        int seed,
        IReadOnlyList<Segment> firstRig,
        IReadOnlyList<Segment> secondRig,
        CameraOptions camera)
    {
        var noise = new Noise((ulong)seed)["crowd"];
        var usable = clips.FindAll(clip => clip.DurationSeconds >= 1.5);
        IMotion Person(int person, double aheadSeconds)
        {
            var own = noise[person];
            List<Clip> chosen = [];
            while (chosen.Sum(clip => clip.DurationSeconds + 1.5) < Seconds + aheadSeconds)
                chosen.Add(usable[(int)own[chosen.Count].Uniform(0, usable.Count)]);
            var motion = new ClipMotion(
                chosen, new() { Seed = 5 * seed + person, FacingRadians = own["facing"].Uniform(-1, 1) });
            var place =
                Rotation.AboutY(noise["turn"].Uniform(1, 2) + 0.8 * Math.PI * person) * Vector3D.UnitZ * StageMeters;
            return new Displaced(motion, place * (person < 2 ? 0.6 : 1.2), aheadSeconds);
        }

        return new()
        {
            Seed = seed,
            Held = new(0.5, 1),
            Subjects = [new("a", Person(0, 0), firstRig), new("b", Person(1, 0), secondRig)],
            Bystanders = [Person(2, 4), Person(3, 4), Person(4, 4)],
            Cameras = [camera with { Position =
                new(0.5, noise["height"].Uniform(1.1, 1.9), noise["distance"].Uniform(5, 7)),
                SwappedFraction = 0.02 }],
        };
    }

    /// <summary>A motion somewhere else, and further on: a bystander holds no calibration pose.</summary>
    private sealed class Displaced(IMotion motion, Vector3D shift, double aheadSeconds) : IMotion
    {
        public Proportions Proportions => motion.Proportions;
        public CalibrationPose HeldPose => motion.HeldPose;

        public Pose PoseAt(double timeSeconds)
        {
            var pose = motion.PoseAt(timeSeconds + aheadSeconds);
            return Pose.FromWorldRotations(Proportions, pose.Positions[0] + shift, pose.WorldFromBone);
        }
    }
}
