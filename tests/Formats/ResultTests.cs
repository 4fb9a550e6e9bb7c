using System.Globalization;
using System.Text;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

public sealed class ResultTests : IDisposable
{
    private static readonly Session Session = new()
    {
        Subjects = [new() { Id = "Ann, left", HeightMeters = 1.7 }, new() { Id = "b", HeightMeters = 1.8 }],
        Cameras = [new() { Id = "the \"good\" one" }],
    };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Poses_come_back_within_a_hundredth_of_a_millimetre_in_any_locale()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = culture;
        var poses = Spin();
        Write(poses);

        var read = ResultReader.ReadPoses(folder.Locate("out/refined/Ann, left.csv")).ToList();
        Assert.Equal(poses.Count, read.Count);
        foreach (var (written, back) in poses.Zip(read))
        {
            Assert.Equal(written.TimeSeconds, back.TimeSeconds, 1e-6);
            Assert.All(Skeleton.Joints, joint => Near.Equal(written.Pose.Position(joint), back.Pose.Position(joint), 1e-5));
            Assert.All(Skeleton.Joints, joint => Near.Equal(written.Pose.WorldFrom(joint), back.Pose.WorldFrom(joint), 1e-5));
        }

        Assert.Equal(
            [new("the \"good\" one", 7, 2, "Ann, left")], ResultReader.ReadAssignments(folder.Locate("out/refined/assignments.csv")));
    }

    [Theory]
    [InlineData("camera")]
    [InlineData("#1")]
    [InlineData("//nas/front")]
    [InlineData("Süd; 2|3")]
    public void Any_camera_id_comes_back_from_the_assignments(string id)
    {
        Write([], Session with { Cameras = [new() { Id = id }] });
        Assert.Equal([new(id, 7, 2, "Ann, left")], ResultReader.ReadAssignments(folder.Locate("out/refined/assignments.csv")));
    }

    [Theory]
    [InlineData("Süd,7,2,a", "UTF-8")]
    [InlineData("front,7,2,", "\"subject\" is empty")]
    public void An_assignment_whose_name_is_lost_is_refused(string row, string words)
    {
        File.WriteAllText(folder.Locate("assignments.csv"), $"camera,frame,detection,subject\n{row}\n", Encoding.Latin1);
        Refusal.At(2, words, () => _ = ResultReader.ReadAssignments(folder.Locate("assignments.csv")).ToList());
    }

    [Fact]
    public void Quaternion_signs_never_flip()
    {
        Write(Spin());
        var pelvis = ResultReader.ReadPoses(folder.Locate("out/refined/Ann, left.csv")).Select(row => row.Pose.WorldFromBone[0]).ToList();
        Assert.All(pelvis.Zip(pelvis.Skip(1)), pair => Assert.True((pair.First.Inverse() * pair.Second).W > 0.9));
    }

    [Fact]
    public void A_failure_leaves_nothing_behind()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Write([.. Spin(), Spin()[0] with { TimeSeconds = double.NaN }]));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void An_earlier_result_survives_a_commit_that_fails_halfway()
    {
        var earlier = folder.Write("out/refined/Ann, left.csv", "earlier");
        var blocker = folder.Write("out/refined/b.csv/in-the-way", "");
        Refusal.At(0, "cannot be written", () => Write(Spin()));
        Assert.Equal("earlier", File.ReadAllText(earlier));
        Assert.Equal(
            [earlier, blocker], Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Select(Path.GetFullPath).Order());
    }

    [Fact]
    public void A_new_result_replaces_its_own_files_only()
    {
        var earlier = folder.Write("out/refined/b.csv", "earlier");
        var notes = folder.Write("out/refined/notes.txt", "mine");
        Write(Spin());
        Assert.StartsWith("time,pelvis_x,pelvis_y,pelvis_z,pelvis_qw,", File.ReadAllText(earlier), StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(notes));
        Assert.Single(Directory.GetFileSystemEntries(folder.Locate("out")));
    }

    [Theory]
    [InlineData("../../escaped")]
    [InlineData("B")]
    [InlineData("assignments")]
    public void An_id_cannot_escape_or_collide(string id)
    {
        using var output = new StagedFolder(folder.Locate("out"));
        var session = Session with { Subjects = [Session.Subjects[0] with { Id = id }, Session.Subjects[1]] };
        Assert.Throws<InputException>(() => new ResultWriter(output, "refined", session));
    }

    [Fact]
    public void An_earlier_file_that_cannot_be_put_back_is_kept_and_named()
    {
        var stuck = folder.Write("out/a.csv", "earlier a");
        var other = folder.Write("out/b.csv", "earlier b");
        Directory.CreateDirectory(folder.Locate("out/c.csv"));
        void PutBack(string earlier, string target) => File.Move(earlier, target == stuck ? throw new IOException() : target, true);
        InputException fault;
        using (var output = new StagedFolder(folder.Locate("out")) { PutBack = PutBack })
        {
            foreach (var name in new[] { "a.csv", "b.csv", "c.csv" })
                output.CreateText(name).Write("new");
            fault = Assert.Throws<InputException>(output.Commit);
        }

        StagedFolder.RemoveLeftovers(folder.Locate("out"));
        var kept = Assert.Single(Directory.GetFiles(folder.Root, "*.earlier", SearchOption.AllDirectories));
        Assert.Equal($"Move {kept} back to {stuck}.", fault.Remedy);
        Assert.Equal(("earlier a", "earlier b"), (File.ReadAllText(kept), File.ReadAllText(other)));
    }

    [Fact]
    public void Turning_and_shifting_the_world_costs_nothing_and_scale_is_forgiven_only_by_the_similarity_fit()
    {
        var truth = JointPaths.FromPoses(Spin().Select(pose => (pose.TimeSeconds, pose.Pose)), Scorer.Joints);
        Score Moved(Func<Vector3D, Vector3D> move) => Scorer.Compare(
            truth, Spin().Select(pose => pose with { Pose = pose.Pose with { Positions = [.. pose.Pose.Positions.Select(move)] } }));

        var turned = Moved(point => Rotation.AboutY(2) * point + new Vector3D(3, 1, -2));
        Assert.Equal(0, turned.PaMillimeters + turned.MpjpeMillimeters + turned.RootMillimeters + turned.KneeDegrees, 1e-6);
        var grown = Moved(point => point * 1.1);
        Assert.Equal(0, grown.PaMillimeters, 1e-6);
        Assert.Equal(1.1, grown.JerkRatio, 1e-6);
        Assert.InRange(grown.MpjpeMillimeters, 40, 70);
        Assert.True(Moved(point => point with { X = -point.X }).PaMillimeters > 10);
        Refusal.At(0, "no pose near", () => Scorer.Compare(truth, Spin().Take(200)));
    }

    /// <summary>Several turns with bent joints, and the quaternions' signs flipping at every frame.</summary>
    private static List<SubjectPose> Spin() => [.. Enumerable.Range(0, 300).Select(frame =>
    {
        var local = Enumerable.Repeat(Rotation.Exp(new(0.2, 0.1, 0.05)), Skeleton.JointCount).ToArray();
        local[0] = Rotation.AboutY(frame * (0.05 + Math.Tau));
        var pose = Pose.FromLocalRotations(Proportions.FromHeight(1.7), new(-frame / 100.0, 1, -1e-9), local);
        return new SubjectPose(0, frame / 60.0, pose, default, TrackingState.Tracking, IsInView: true);
    })];

    private void Write(List<SubjectPose> poses, Session? session = null)
    {
        using var output = new StagedFolder(folder.Locate("out"));
        var writer = new ResultWriter(output, "refined", session ?? Session);
        writer.Write(poses);
        writer.Write([new Assignment(0, 7, 2, 0)]);
        output.Commit();
    }
}
