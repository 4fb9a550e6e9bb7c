using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Scenes;

/// <summary>Simulates takes to tune the estimator on, from clips that the motion predictor has not seen.</summary>
internal static class ScenesCommand
{
    private const double LongestSeconds = 45;
    private const double ShortestClipSeconds = 1.5;

    public static void Run(ClipFolders folders, string outputFolder)
    {
        var clips = ClipLibrary.Load(folders.Bvh, HeldOut.IsInTake)
            .Where(clip => clip.DurationSeconds >= ShortestClipSeconds)
            .ToLookup(clip => clip.Name);
        foreach (var (seed, (name, pose, clipNames)) in HeldOut.Takes.Index())
        {
            var noise = new Noise((ulong)seed);
            var motion = new ClipMotion(
                [.. clipNames.SelectMany(clipName => clips[clipName])],
                new() { Seed = seed, HeldPose = pose, FacingRadians = noise["facing"].Uniform(-Math.PI, Math.PI) });
            var path = Enumerable.Range(0, (int)motion.DurationSeconds)
                .Select(second => motion.PoseAt(second).Positions[0].Horizontal)
                .ToList();
            var middle = path.Aggregate((sum, point) => sum + point) / path.Count;
            var distance = 3.3 + path.Max(point => (point - middle).Length);
            var camera = new CameraOptions
            {
                Target = middle with { Y = 0.95 },
                Position = middle
                    + Rotation.AboutY(noise["side"].Uniform(0, Math.Tau))
                        * new Vector3D(0, noise["height"].Uniform(1, 2), distance),
                DelaySeconds = noise["delay"].Uniform(0.015, 0.06),
            };
            var ring = Enumerable.Range(1, 3)
                .Select(turn => camera with
                {
                    Id = $"side{turn}",
                    Position = middle + Rotation.AboutY(1.5 * turn) * (camera.Position - middle),
                })
                .Prepend(camera)
                .ToArray();

            Scene Wearing(IReadOnlyList<Segment> rig, params CameraOptions[] cameras) =>
                new() { Seed = seed, Held = new(0.5, 1), Subjects = [new("a", motion, rig)], Cameras = cameras };

            var folder = Path.Combine(outputFolder, name);
            var seconds = Math.Min(motion.DurationSeconds, LongestSeconds);
            Wearing(Rigs.Five, ring).WriteTake(folder, seconds, "5-imus-4-cameras");
            Wearing([], [.. ring.Select(each => each with { GivesPose = true })]).WriteSession(folder, "4-cameras");
            Wearing(Rigs.Thirteen, camera).WriteTake(folder, seconds, "13-imus-camera");
            Wearing(Rigs.Thirteen).WriteSession(folder, "13-imus");
            Wearing(Rigs.Six, camera).WriteSession(folder, "6-imus-camera");
            Wearing(Rigs.Six).WriteSession(folder, "6-imus");
            Wearing(Rigs.Seven).WriteSession(folder, "7-imus");
            var drifting = new ImuOptions
            {
                Heading = HeadingKind.Free,
                DriftDegreesPerMinute = 6,
                LossFraction = 0.05,
                StampJitterSeconds = 0.006,
            };
            var cheap = Wearing([], camera with { DelaySeconds = 0.1 }) with
            {
                Subjects = [new("a", motion, Rigs.Eight) { Imus = drifting, GivesLengths = false }],
            };
            cheap.WriteTake(folder + "-drifting", seconds, "8-imus-camera");
            Console.WriteLine($"{folder}: {seconds:F0} s");
        }

        // Held-out clips still resemble the others. These keep the tuning from trusting what was learned too far.
        foreach (var seed in Enumerable.Range(1, 3))
        {
            var performer = new Performer(new() { Seed = seed, FacingRadians = seed });
            Scene Wearing(IReadOnlyList<Segment> rig) =>
                new() { Seed = 100 + seed, Subjects = [new("a", performer, rig)] };
            var folder = Path.Combine(outputFolder, $"performer{seed}");
            Wearing(Rigs.Thirteen).WriteTake(folder, LongestSeconds, "13-imus");
            Wearing(Rigs.Six).WriteSession(folder, "6-imus");
        }

        File.WriteAllText(Path.Combine(outputFolder, "NOTICE"), ClipLibrary.Credit + "\n");
    }
}
