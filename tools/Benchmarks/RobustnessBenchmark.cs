using System.CommandLine;
using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>
/// Tracks the performer with each simulated error at a third of and at three times its usual size, and holds every score against the
/// sensors taken as calibrated.
/// </summary>
internal static class RobustnessBenchmark
{
    private const double SettlingSeconds = 3;

    private static readonly (string Name, Func<Errors, double, Errors> Scale)[] Kinds =
    [
        ("wander", (errors, size) => errors with { Imus = errors.Imus with { Wander = size } }),
        ("shake", (errors, size) => errors with { Imus = errors.Imus with { Shake = size } }),
        ("soft-tissue", (errors, size) => errors with { Imus = errors.Imus with { SoftTissue = size } }),
        ("acceleration-noise", (errors, size) => errors with { Imus = errors.Imus with { AccelerationNoise = size } }),
        ("acceleration-distortion", (errors, size) => errors with { Imus = errors.Imus with { AccelerationDistortion = size } }),
        ("acceleration-lag", (errors, size) => errors with { Imus = errors.Imus with { AccelerationLag = size } }),
        ("north", (errors, size) => errors with { Imus = errors.Imus with { North = size } }),
        ("held-pose", (errors, size) => errors with { HeldPose = size }),
        ("anatomy", (errors, size) => errors with { Anatomy = size }),
        ("keypoints", (errors, size) => errors with { Keypoints = size }),
    ];

    public static Command Command()
    {
        var only = new Option<string>("--only") { Description = "A pattern for the errors' names.", DefaultValueFactory = _ => "" };
        var seeds = new Option<int>("--seeds") { Description = "How many performers to average.", DefaultValueFactory = _ => 2 };
        var seconds = new Option<double>("--seconds") { Description = "The length of each take.", DefaultValueFactory = _ => 25 };
        var six = new Option<bool>("--six") { Description = "Six IMUs instead of 13." };
        var command = new Command("robustness", "Scores simulated takes with each error smaller and larger.") { only, seeds, seconds, six, Settings.Option };
        command.SetAction(parsed => Run(
            new(parsed.GetRequiredValue(only)),
            parsed.GetValue(seeds),
            parsed.GetValue(seconds),
            parsed.GetValue(six) ? Rigs.Six : Rigs.Thirteen,
            Settings.Of(parsed)));
        return command;
    }

    private static int Run(Regex only, int seedCount, double seconds, IReadOnlyList<Segment> rig, EstimatorOptions options)
    {
        var rows = Kinds.SelectMany(kind => (IEnumerable<(string Name, Errors Errors)>)
                [($"{kind.Name} / 3", kind.Scale(new(), 1.0 / 3)), ($"{kind.Name} x 3", kind.Scale(new(), 3))])
            .Prepend((Name: "usual", Errors: new()))
            .Where(row => only.IsMatch(row.Name));
        string[] columns = ["as calibrated", "live", "refined", "live, camera", "refined, cam."];
        Console.WriteLine($"{"pa_mm (knee_deg)",-28} {string.Join(' ', columns.Select(column => $"{column,13}"))}");
        var worseCount = 0;
        foreach (var (name, errors) in rows)
        {
            var bySeed = Enumerable.Range(1, seedCount).AsParallel().Select(seed => Measure(errors.ToScene(seed, rig), seconds, options)).ToList();
            var scores = bySeed[0].Select((_, column) => Score.Mean([.. bySeed.Select(each => each[column])])).ToList();
            var isWorse = scores.Exists(score => !(score.PaMillimeters <= scores[0].PaMillimeters));
            worseCount += isWorse ? 1 : 0;
            var cells = scores.Select(score => $"{score.PaMillimeters,6:0.0} ({score.KneeDegrees,4:0.0})");
            Console.WriteLine($"{name,-28} {string.Join(' ', cells)}{(isWorse ? "  worse than as calibrated" : "")}");
        }

        return worseCount > 0 ? 1 : 0;
    }

    private static Score[] Measure(Scene scene, double seconds, EstimatorOptions options)
    {
        var filmed = scene.ToTake(seconds);
        var unfilmed = filmed with { Session = filmed.Session with { Cameras = [] }, KeypointFrames = [] };
        Score Refined(Take take, EstimatorOptions method) =>
            Compare(scene, TakeRefiner.Refine(take, method, progress: null, CancellationToken.None).Poses[0]);
        Score Live(Take take) => Compare(scene, TakeTracker.Run(take, options).SelectMany(tick => tick.Newest));
        return
        [
            Refined(unfilmed, TrackingMethod.InertialTracker),
            Live(unfilmed),
            Refined(unfilmed, options),
            Live(filmed),
            Refined(filmed, options),
        ];
    }

    private static Score Compare(Scene scene, IEnumerable<SubjectPose> found)
    {
        static Vector3D[] Joints(Pose pose) => [.. Scorer.Joints.Select(pose.Position)];
        var poses = found.Where(pose => pose.TimeSeconds >= SettlingSeconds).ToList();
        return PoseErrors.Measure(
            poses.ConvertAll(pose => pose.TimeSeconds),
            poses.ConvertAll(pose => Joints(scene.TruePose(0, pose.TimeSeconds))),
            poses.ConvertAll(pose => Joints(pose.Pose)),
            legs: [0, 1, 2, 3, 4, 5]);
    }

    /// <summary>Each as a multiple of its usual size.</summary>
    private sealed record Errors(double HeldPose = 1, double Anatomy = 1, double Keypoints = 1)
    {
        public ImuErrorScales Imus { get; init; } = new();

        public Scene ToScene(int seed, IReadOnlyList<Segment> rig)
        {
            var performer = new Performer(new() { Seed = seed, FacingRadians = seed, PoseErrorScale = HeldPose, AnatomyScale = Anatomy });
            return new()
            {
                Seed = seed,
                RateHz = 30,
                Subjects = [new("a", performer, rig) { Imus = new() { Errors = Imus } }],
                Cameras = [new() { ErrorScale = Keypoints }],
            };
        }
    }
}
