using System.Text.Json;
using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Association;

/// <summary>
/// Learns the three costs of association from simulated crowds, in which every detection's owner is known.
/// </summary>
internal static class AssociationCommand
{
    private const int SceneCount = 90;
    private const double PicturesPerSecond = 5;

    // The costs between candidates only ever decide among those that fit at all.
    private const double PlausibleMeters = 0.16;

    private static readonly int[] GapsInPictures = [1, 2, 4, 10, 30, 80];
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    private static readonly IReadOnlyList<Segment>[] WornRigs =
        [Rigs.Five, Rigs.Six, Rigs.ChestAndLegs, Rigs.Eight, Rigs.Ten, Rigs.Thirteen,
            [Segment.Pelvis, Segment.LeftFoot, Segment.RightFoot]];

    public static void Run(ClipFolders folders, string outputPath)
    {
        var clips = ClipLibrary.Load(folders.Bvh, name => !HeldOut.IsInTake(name));
        var single = new LogisticRegression();
        var between = new LogisticRegression();
        var within = new LogisticRegression();
        for (var seed = 0; seed < SceneCount; seed++)
        {
            var kind = (CameraKind)(seed % 3);
            var noise = new Noise((ulong)seed);
            var camera = new CameraOptions
            {
                RateHz = PicturesPerSecond,
                Motion = kind == CameraKind.Static ? CameraMotion.Static : CameraMotion.Handheld,
                ErrorScale = noise["detector"].Uniform(0.7, 1.4),
            };
            var scene = Crowds.Build(
                clips, seed, WornRigs[seed % WornRigs.Length], WornRigs[seed / 3 % WornRigs.Length], camera);
            var pictures = Candidates(scene, new(scene, noise["roughness"].Uniform(0.4, 1.4)), kind, single);
            foreach (var (index, picture) in pictures.Index())
            {
                foreach (var (one, _) in picture.Where(each => each.IsTrue))
                {
                    foreach (var (other, isTrue) in picture.Where(each => each.Candidate.Subject != one.Subject))
                    {
                        if (other.Assignment.DetectionIndex != one.Assignment.DetectionIndex)
                            within.Add(Features.Within(one, other), isTrue);
                    }

                    var later = GapsInPictures.Where(gap => index + gap < pictures.Count)
                        .SelectMany(gap => pictures[index + gap]);
                    foreach (var (other, isTrue) in later.Where(each => each.Candidate.Subject == one.Subject))
                        between.Add(Features.Between(one, other, kind), isTrue);
                }
            }
        }

        var weights = new CostWeights(ClipLibrary.Credit, single.Fit(), between.Fit(), within.Fit());
        File.WriteAllText(outputPath, JsonSerializer.Serialize(weights, Json) + "\n");
        Console.WriteLine($"single: {single.Describe(weights.Single)}");
        Console.WriteLine($"between frames: {between.Describe(weights.Between)}");
        Console.WriteLine($"within a frame: {within.Describe(weights.Within)}");
    }

    /// <summary>
    /// Each picture's plausible candidates. All of them, plausible or not, become examples of the single cost.
    /// </summary>
    private static List<List<(Candidate Candidate, bool IsTrue)>> Candidates(
        Scene scene, RoughMotion motion, CameraKind kind, LogisticRegression single)
    {
        var session = scene.Session;
        var truth = scene.TrueAssignments(Crowds.Seconds).ToHashSet();
        var features = new Features(session);
        List<List<(Candidate, bool)>> pictures = [];

        // In the calibration pose the subjects are alike, and no cost could tell them apart.
        foreach (var picture in scene.KeypointFrames(0).SkipWhile(each => each.TimeSeconds < 3)
            .TakeWhile(each => each.TimeSeconds < Crowds.Seconds))
        {
            pictures.Add([]);
            var shownSeconds = motion.ShownSeconds(0, picture.TimeSeconds);
            var rotation = kind == CameraKind.Free
                ? (Rotation?)null
                : motion.CameraPose(0, shownSeconds).WorldFromCamera;
            for (var subject = 0; subject < session.Subjects.Count; subject++)
            {
                var figure = Figure.Of(motion, subject, shownSeconds);
                foreach (var (detection, person) in picture.People.Index())
                {
                    var sighting = Sighting.Of(picture.TimeSeconds, person, session.Cameras[0]);
                    if (Candidate.Of(new(0, picture.Index, detection, subject), figure, sighting, rotation, 1)
                        is not { } candidate)
                    {
                        continue;
                    }
                    var isTrue = truth.Contains(candidate.Assignment);
                    single.Add(features.Single(candidate, figure, 1, rotation is null), isTrue);
                    if (candidate.Fit.ErrorMeters < PlausibleMeters)
                        pictures[^1].Add((candidate, isTrue));
                }
            }
        }

        return pictures;
    }
}
