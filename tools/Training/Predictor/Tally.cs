using VipLive.Body;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Training.Predictor;

/// <summary>The errors of one method on one rig, as a row of a Markdown table.</summary>
internal sealed class Tally(Rig rig)
{
    private static readonly Joint[] Scored =
        [Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle, Joint.LeftShoulder, Joint.LeftElbow, Joint.LeftWrist];

    private static readonly (string Name, Func<List<double>, string> Show)[] Columns =
    [
        ("Joints mm", values => $"{1000 * values.Average():F0}"),
        ("Thigh °", Degrees), ("Upper arm °", Degrees), ("Chest °", Degrees), ("Foot °", Degrees),
        ("Bones within 1σ, 2σ %", Coverage),
        ("Horizontal m/s", Rms), ("Vertical m/s", Rms),
        ("Velocity within 1σ, 2σ %", Coverage),
        ("Soles %", Percent), ("Other contacts %", Percent),
    ];

    private readonly List<double>[] values = Array.ConvertAll(Columns, _ => new List<double>());

    private enum Column
    {
        Joints, Thigh, UpperArm, Chest, Foot, BoneScores, Horizontal, Vertical, VelocityScores, Soles, OtherContacts,
    }

    public static string Header =>
        $"| IMUs | Method | {string.Join(" | ", Columns.Select(column => column.Name))} |\n"
         + $"{string.Concat(Enumerable.Repeat("|---", Columns.Length + 2))}|";

    public double MeanJointErrorMeters => values[(int)Column.Joints].Average();

    public string Row(string method) =>
        $"| {rig} | {method} | "
            + $"{string.Join(" | ", Columns.Zip(values, (column, own) => own.Count > 0 ? column.Show(own) : ""))} |";

    public void Add(Performance performance, int frame, Rotation[] worldFromBone)
    {
        var truth = performance[frame];
        var guess = Pose.FromWorldRotations(performance.Proportions, default, worldFromBone);
        static Vector3D FromHips(Pose pose, Joint joint) =>
            pose.Position(joint) - (pose.Position(Joint.LeftHip) + pose.Position(Joint.RightHip)) / 2;
        foreach (var joint in Scored.Concat(Scored.Select(Skeleton.Mirror)))
            Add(Column.Joints, (FromHips(truth, joint) - FromHips(guess, joint)).Length);

        (Column, Joint)[] bones =
            [(Column.Thigh, Joint.LeftHip), (Column.UpperArm, Joint.LeftShoulder), (Column.Chest, Joint.Spine3),
                (Column.Foot, Joint.LeftAnkle)];
        foreach (var (column, left) in bones)
        {
            foreach (var bone in (Joint[])[left, left.Mirror()])
            {
                Add(
                    column,
                    (truth.WorldFrom(bone) * bone.TwistAxis()).AngleTo(guess.WorldFrom(bone) * bone.TwistAxis()));
            }
        }
    }

    public void Add(Performance performance, int frame, MotionPrediction prediction)
    {
        Add(performance, frame, prediction.WorldFromBone);
        foreach (var bone in MotionOutputs.Bones.Except(rig.Imus.Concat(rig.Trackers).Select(Segments.Bone)))
        {
            var error = (prediction.WorldFromBone[(int)bone].Inverse() * performance[frame].WorldFrom(bone)).Log();
            AddScores(Column.BoneScores, error, prediction.DeviationRadians[(int)bone]);
        }

        var miss = prediction.PelvisVelocity - performance.PelvisVelocity(frame);
        Add(Column.Horizontal, miss.Horizontal.Length);
        Add(Column.Vertical, miss.Y);
        AddScores(Column.VelocityScores, miss, prediction.VelocityDeviation);
        Span<float> contacts = stackalloc float[ContactPoints.Count];
        performance.Contacts(frame, contacts);
        for (var point = 0; point < ContactPoints.Count; point++)
        {
            // The other points seldom touch, so only the frames count in which they do or are said to.
            var isPlanted = contacts[point] > 0;
            var isRight = prediction.Contacts[point] > 0.5 == isPlanted;
            if (point < ContactPoints.SoleCount || isPlanted || !isRight)
                Add(point < ContactPoints.SoleCount ? Column.Soles : Column.OtherContacts, isRight ? 1 : 0);
        }
    }

    private static string Degrees(List<double> radians) => $"{double.RadiansToDegrees(radians.Average()):F1}";

    private static string Percent(List<double> values) => $"{100 * values.Average():F0}";

    private static string Rms(List<double> errors) => $"{Math.Sqrt(errors.Average(error => error * error)):F2}";

    private static string Coverage(List<double> scores) =>
        $"{scores.Average(score => score < 1 ? 100 : 0):F0}, {scores.Average(score => score < 2 ? 100 : 0):F0}";

    private void Add(Column column, double value) => values[(int)column].Add(value);

    private void AddScores(Column column, Vector3D error, Vector3D deviation)
    {
        for (var axis = 0; axis < 3; axis++)
            Add(column, Math.Abs(error[axis]) / deviation[axis]);
    }
}
