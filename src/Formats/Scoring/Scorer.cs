using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Compares poses with the truth. Nothing else reads a take's <c>truth/</c>.</summary>
internal static class Scorer
{
    private const double SettlingSeconds = 3;
    private const double TailSeconds = 0.2;
    private const double FarthestPoseSeconds = 0.05;

    private static readonly Joint[] Legs =
        [Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle, Joint.RightHip, Joint.RightKnee, Joint.RightAnkle];

    /// <summary>The joints that published figures are taken over.</summary>
    public static IReadOnlyList<Joint> Joints { get; } =
        [.. Legs, Joint.LeftShoulder, Joint.LeftElbow, Joint.LeftWrist, Joint.RightShoulder, Joint.RightElbow, Joint.RightWrist];

    /// <summary>The mean over the subjects in <c>takeFolder/truth</c>.</summary>
    public static Score ScoreFolder(string takeFolder, string resultFolder)
    {
        var truthFolder = Path.Combine(takeFolder, "truth");
        var subjects = Directory.Exists(truthFolder) ? ResultReader.FindSubjects(truthFolder) : [];
        if (subjects.Count == 0)
        {
            throw new InputException(
                new(takeFolder), "There is no truth/<subject>.csv here.", "Name the take's folder first, then the result's.");
        }

        var results = ResultReader.FindSubjects(resultFolder).ToDictionary();
        var score = Score.Mean([.. subjects.Select(subject =>
        {
            var truth = ResultReader.ReadPositions(subject.Path);
            return results.TryGetValue(subject.SubjectId, out var path)
                ? Compare(truth, ResultReader.ReadPositions(path, truth.Joints))
                : throw new InputException(
                    new(resultFolder),
                    $"There is no {subject.SubjectId}.csv here.",
                    "Name the refined, live or smoothed folder of a result.");
        })]);

        HashSet<NamedAssignment> Assignments(string folder) =>
            [.. Directory.EnumerateFiles(folder).Where(ResultReader.IsAssignments).SelectMany(ResultReader.ReadAssignments)];
        var labels = Assignments(truthFolder);
        return labels.Count > 0 ? score with { Assignments = Compare(labels, Assignments(resultFolder)) } : score;
    }

    public static (double PrecisionPercent, double RecallPercent) Compare<T>(IReadOnlySet<T> truth, IReadOnlySet<T> found)
    {
        var correctPercent = 100.0 * found.Count(truth.Contains);
        return (correctPercent / Math.Max(1, found.Count), correctPercent / Math.Max(1, truth.Count));
    }

    /// <summary>One subject's poses against its true joints.</summary>
    public static Score Compare(JointPaths truth, IEnumerable<SubjectPose> poses) =>
        Compare(truth, JointPaths.FromPoses(poses.Select(pose => (pose.TimeSeconds, pose.Pose)), truth.Joints));

    /// <summary>Both must list the same joints.</summary>
    public static Score Compare(JointPaths truth, JointPaths result)
    {
        if (!truth.Joints.SequenceEqual(result.Joints))
            throw new ArgumentException("The result must list the joints that the truth does.", nameof(result));

        var legs = Array.ConvertAll(Legs, truth.Joints.ToList().IndexOf);
        var end = truth.Times.LastOrDefault();
        var range = new TimeRange(Math.Min(SettlingSeconds, end / 3), end - TailSeconds);
        var scored = Enumerable.Range(0, truth.Times.Count).Where(row => range.Contains(truth.Times[row])).ToList();
        if (legs.Contains(-1) || scored.Count < 2)
        {
            throw new InputException(
                truth.Location, "The truth is too small to score against.", "It needs hips, knees and ankles, for a second.");
        }

        var times = scored.ConvertAll(row => truth.Times[row]);
        return PoseErrors.Measure(
            times, scored.ConvertAll(row => truth.Frames[row]), times.ConvertAll(time => FrameAt(result, time)), legs);
    }

    private static Vector3D[] FrameAt(JointPaths result, double timeSeconds) =>
        result.Times.Count >= 2 && result.Interpolate(timeSeconds) is (var frame, <= FarthestPoseSeconds)
            ? frame
            : throw new InputException(
                result.Location,
                Invariant($"There is no pose near {timeSeconds:0.###} s."),
                "Score a result of this take that has every frame.");
}
