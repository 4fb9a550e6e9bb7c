using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>Scores every session of a folder of takes, refined and live, and averages by rig. For comparing methods and settings.</summary>
internal static class AccuracyBenchmark
{
    public static Command Command()
    {
        var folder = new Argument<DirectoryInfo>("TAKES") { Description = "A folder of takes, each with session files and truth/." };
        var only = new Option<string>("--only") { Description = "A pattern for take/session/stream.", DefaultValueFactory = _ => "" };
        var method = new Option<TrackingMethod>("--method");
        var command = new Command("accuracy", "Scores takes against their truth, but for those with videos.") { folder, only, method, Settings.Option };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), new(parsed.GetRequiredValue(only)), Settings.Of(parsed, parsed.GetValue(method))));
        return command;
    }

    private static void Run(DirectoryInfo folder, Regex only, EstimatorOptions options)
    {
        var rows =
            from take in folder.GetDirectories().OrderBy(take => take.Name)
            where Directory.Exists(Path.Combine(take.FullName, "truth"))
            from file in take.GetFiles("*.toml").OrderBy(file => file.Name)
            where file.Name != "Calib.toml"
            from stream in (string[])["refined", "live"]
            let rig = $"{Path.GetFileNameWithoutExtension(file.Name)}/{stream}"
            where only.IsMatch($"{take.Name}/{rig}") && SessionFile.Load(file.FullName).Cameras.All(camera => camera.VideoFile is null)
            select (Take: take, Rig: rig, File: file.FullName, IsLive: stream == "live");
        Console.WriteLine($"{"",-44} pa_mm mpjpe_mm root_mm knee_deg  jerk  toes_mm ankle_mm  sunk");
        List<(string Rig, Score Score)> scores = [];
        var inParallel = rows.AsParallel().AsOrdered().WithMergeOptions(ParallelMergeOptions.NotBuffered);
        foreach (var (row, (score, feet, failures), seconds) in inParallel.Select(row =>
        {
            var started = Stopwatch.GetTimestamp();
            return (row, Measure(row.Take.FullName, row.File, row.IsLive, options), Stopwatch.GetElapsedTime(started).TotalSeconds);
        }))
        {
            scores.Add((row.Rig, score));
            var slides = $"{feet.SlideMillimeters,8:0.0} {feet.AnkleSlideMillimeters,8:0.0} {feet.SunkShare,5:0.0%}";
            Console.WriteLine($"{Line($"{row.Take.Name}/{row.Rig}", score)} {slides}  {seconds:0.0} s");
            foreach (var (failure, count) in failures.CountBy(failure => failure))
                Console.WriteLine($"    {count} x {failure}");
        }

        foreach (var rig in scores.GroupBy(each => each.Rig, each => each.Score).Where(rig => rig.Count() > 1))
            Console.WriteLine(Line($"mean {rig.Key}", Score.Mean([.. rig])));
    }

    private static string Line(string name, Score score) =>
        $"{name,-44} {score.PaMillimeters,5:0.0} {score.MpjpeMillimeters,8:0.0} {score.RootMillimeters,7:0} "
        + $"{score.KneeDegrees,8:0.00} {score.JerkRatio,5:0.00}"
        + (score.Assignments is var (precision, recall) ? $"  precision {precision:0.0}% recall {recall:0.0}%" : "");

    private static (Score Score, FootFigures Feet, string[] Failures) Measure(
        string takeFolder, string sessionFile, bool isLive, EstimatorOptions options)
    {
        var take = TakeReader.Read(SessionFile.Load(sessionFile));
        IEnumerable<SubjectPose> poses;
        IEnumerable<Assignment> assignments;
        string[] failures = [];
        if (isLive)
        {
            var ticks = TakeTracker.Run(take, options).ToList();
            poses = ticks.SelectMany(tick => tick.Newest);
            assignments = ticks.SelectMany(tick => tick.Assignments);
            failures = [.. ticks.SelectMany(tick => tick.Failures, (_, failure) => failure.Message)];
        }
        else
        {
            var refinement = TakeRefiner.Refine(take, options, progress: null, CancellationToken.None);
            poses = refinement.Poses.SelectMany(each => each);
            assignments = refinement.Assignments;
        }

        var session = take.Session;
        var truth = Path.Combine(takeFolder, "truth");
        var score = Score.Mean([.. session.Subjects.Select((subject, index) => Scorer.Compare(
            ResultReader.ReadPositions(Path.Combine(truth, $"{subject.Id}.csv")), poses.Where(pose => pose.SubjectIndex == index)))]);
        var labels = Directory.GetFiles(truth).Where(ResultReader.IsAssignments).SelectMany(ResultReader.ReadAssignments).ToHashSet();
        var found = assignments.Select(each => new NamedAssignment(
            session.Cameras[each.CameraIndex].Id, each.FrameIndex, each.DetectionIndex, session.Subjects[each.SubjectIndex].Id));
        if (labels.Count > 0 && session.Cameras.Count > 0)
            score = score with { Assignments = Scorer.Compare(labels, found.ToHashSet()) };
        var first = poses.Where(pose => pose.SubjectIndex == 0).ToList();
        return (score, FootFigures.Of(first, session.Subjects[0].InitialProportions()), failures);
    }
}
