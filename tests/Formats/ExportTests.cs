using System.Globalization;
using System.Text.Json.Nodes;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

/// <summary>Each export is read by software that is not ours, and the joints that it rebuilds are compared with the result's CSV.</summary>
public sealed class ExportTests : IDisposable
{
    private const double Millimeter = 0.001;
    private const double StartSeconds = 1_700_000_000;

    private readonly ScratchFolder folder = new();

    public ExportTests()
    {
        var culture = (CultureInfo)new CultureInfo("de-DE").Clone();
        culture.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = culture;
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("bvh")]
    [InlineData("glb")]
    public async Task Blender_imports_a_humanoid_with_no_bone_of_zero_length(string format)
    {
        Write(Enumerable.Range(0, 30).Select(frame => frame / 60.0), seconds => Tumble(seconds, 0.001));
        Exporter.Export(folder.Root, ExportFormat.ParseList(format), ExportRig.Humanoid, Cancellation);
        var script = Path.Combine(Tool.Readers, "blender_import.py");
        var output = await Tool.RunAsync(
            "blender", "--background", "--python-exit-code", "1", "--python", script, "--", Exported(format));
        Assert.DoesNotContain("zero length", output, StringComparison.OrdinalIgnoreCase);
        var line = output.Split('\n').Single(each => each.StartsWith("BONES", StringComparison.Ordinal));
        var bones = System.Text.Json.JsonSerializer.Deserialize<Dictionary<string, double[]>>(line[5..])!;
        Assert.Equal(Skeleton.JointCount, bones.Count);
        Assert.All(bones.Values, bone => Assert.InRange(bone[0], 0.02, 0.6));
        (string, Joint)[] named =
            [("Hips", Joint.Pelvis), ("LeftUpperArm", Joint.LeftShoulder), ("RightFoot", Joint.RightAnkle), ("LeftToes", Joint.LeftFoot)];
        foreach (var (name, joint) in named)
            Near.Equal(Tumble(29 / 60.0, 0.001).Position(joint), Vector3D.Read(bones[name].AsSpan(1)), Millimeter);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public async Task Every_format_rebuilds_the_joints_within_a_millimetre(double growthPerSecond)
    {
        var rows = Write(Enumerable.Range(0, 120).Select(frame => frame / 60.0), seconds => Tumble(seconds, growthPerSecond));
        var lines = Exporter.Export(folder.Root, ExportFormat.All, ExportRig.AsSolved, Cancellation);
        Assert.Equal(growthPerSecond > 0, lines.Any(line => line.Contains("lengths change")));
        Assert.Equal(growthPerSecond > 0, File.ReadAllText(Exported("bvh")).Contains("left_knee_stretch"));

        await Tool.RunAsync("assimp", "export", Exported("bvh"), Exported("from-bvh.glb"), "-fglb2");
        await Tool.RunAsync("assimp", "export", Exported("glb"), Exported("from-glb.glb"), "-fglb2");
        var played = await NodeReader.RunAsync(
            "animation.ts", "60", Exported("bvh"), Exported("from-bvh.glb"), Exported("glb"), Exported("from-glb.glb"));
        foreach (var (read, scale) in played.AsArray().Zip([0.01, 0.01, 1, 1]))
            AssertJoints(rows, read!, point => point * scale);
        AssertJoints(rows, await ReadAsync(Exported("trc")), point => point);
        AssertJoints(rows, await ReadAsync(Exported("c3d")), point => Rotation.YUpFromZUp * point);
        AssertJoints(rows, await ReadAsync(Exported("npz")), point => Rotation.YUpFromZUp * point);

        // The skin follows the bones: it encloses every joint, closely.
        Assert.Empty(played[2]!["issues"]!.AsArray());
        var low = Point(played[2]!["bounds"]![0]);
        var high = Point(played[2]!["bounds"]![1]);
        for (var axis = 0; axis < 3; axis++)
        {
            Assert.InRange(rows[^1].Positions.Min(position => position[axis]) - low[axis], 0, 0.2);
            Assert.InRange(high[axis] - rows[^1].Positions.Max(position => position[axis]), 0, 0.2);
        }
    }

    [Fact]
    public async Task A_gait_model_driven_by_the_mot_has_its_legs_where_ours_are()
    {
        var rows = Write(Enumerable.Range(0, 120).Select(frame => frame / 60.0), seconds => Tumble(seconds, 0));
        Exporter.Export(folder.Root, ExportFormat.ParseList("MOT, npz"), ExportRig.AsSolved, Cancellation);
        Joint[] legs = [Joint.Pelvis, Joint.LeftHip, Joint.RightHip, Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle];
        AssertJoints(rows, await ReadAsync(Exported("mot")), point => point, legs);
    }

    [Fact]
    public async Task An_uneven_take_with_a_gap_keeps_its_duration_and_its_timing()
    {
        static Pose Glide(double seconds) => Pose.FromLocalRotations(
            Proportions.FromHeight(1.7), new(-seconds, 1, 0), [.. Skeleton.Joints.Select(_ => Rotation.AboutX(0.05 * seconds))]);
        var random = new Random(1);
        double[] times = [0, .. Enumerable.Range(1, 299).Where(frame => frame is < 100 or > 130)
            .Select(frame => (frame + 0.5 * random.NextDouble()) / 29.476)];
        Write(times, Glide);
        Assert.Contains(Exporter.Export(folder.Root, ExportFormat.All, ExportRig.AsSolved, Cancellation), line => line.Contains("unevenly timed"));

        var played = await NodeReader.RunAsync("animation.ts", "10", Exported("bvh"), Exported("glb"));
        var tables = await Task.WhenAll(ExportFormat.ParseList("trc,mot,c3d,npz").Select(format => ReadAsync(Exported(format.Name))));
        Assert.All(played.AsArray().Concat(tables), read => Assert.Equal(times[^1], (double)read!["duration"]!, 1e-4));
        foreach (var (frame, hand) in played[1]!["joints"]!["left_hand"]!.AsArray().SkipLast(1).Index())
            Near.Equal(Glide(frame / 10.0).Position(Joint.LeftHand), Point(hand), Millimeter);
    }

    [Fact]
    public void Fixed_lengths_give_a_plain_skeleton_and_a_stream_gets_the_same_bytes_as_a_file()
    {
        Write([0, 0.1, 0.2], seconds => Tumble(seconds, 0.1));
        Exporter.Export(Exported("csv"), ExportFormat.All, ExportRig.FixedLengths, Cancellation);
        Assert.DoesNotContain("stretch", File.ReadAllText(Exported("bvh")));
        foreach (var format in ExportFormat.All)
        {
            using var stream = new MemoryStream();
            format.Write(Clip.Read(Exported("csv"), Cancellation).WithFixedLengths(), stream);
            Assert.Equal(File.ReadAllBytes(Exported(format.Name)), stream.ToArray());
        }
    }

    [Fact]
    public async Task A_c3d_holds_more_frames_than_its_header_can_count()
    {
        var pose = Tumble(0, 0);
        var clip = Clip.Of("long", Enumerable.Range(0, 66_001).Select(frame => new TimedPose(frame / 100.0, pose)), default, Cancellation);
        using (var file = File.Create(folder.Locate("long.c3d")))
            C3dWriter.Write(clip, file);
        Assert.Equal(660, (double)(await ReadAsync(folder.Locate("long.c3d")))["duration"]!, 1e-6);
    }

    [Fact]
    public async Task A_c3d_has_the_feet_s_events_as_far_as_it_can_count_them()
    {
        Write(Enumerable.Range(0, 1400).Select(frame => frame / 10.0), _ => Tumble(0, 0));
        var steps = Enumerable.Range(2, 130).Select(step => FormattableString.Invariant(
            $"step,{(step % 2 == 0 ? "left" : "right")},{StartSeconds + step},{StartSeconds + step + 0.4}\n"));
        var events = $"event,side,lift_time,land_time\njump,,1700000000.5,1700000001\n{string.Concat(steps)}";
        folder.Write("refined/events/Zoë B.csv", events);
        IReadOnlyList<string> Export() =>
            Exporter.Export(folder.Root, ExportFormat.ParseList("c3d"), ExportRig.AsSolved, Cancellation);

        Assert.Contains(Export(), line => line.Contains("none from 127.4 s on"));
        var read = await ReadAsync(Exported("c3d"));
        var found =
            read["events"]!.AsArray().Select(each => ((string)each![0]!, Math.Round((double)each[1]!, 3))).ToList();
        Assert.Equal(255, found.Count);
        Assert.Equal([("Left Foot Off", 0.5), ("Right Foot Off", 0.5), ("Left Foot Strike", 1)], found[..3]);
        Assert.Equal([("Left Foot Strike", 126.4), ("Right Foot Off", 127)], found[^2..]);
        Near.Equal(Tumble(0, 0).Positions[0], Rotation.YUpFromZUp * Point(read["joints"]!["pelvis"]![0]), Millimeter);

        folder.Write("refined/events/Zoë B.csv", events.Replace("jump,,", "step,,"));
        Refusal.At(2, "no left or right step", () => Export());
    }

    [Fact]
    public async Task The_test_reader_reads_the_files_of_real_labs()
    {
        var markers = await ReadAsync(SharedData.Locate("data/user-files/lab-formats/subject01_walk1.trc"));
        Assert.Equal((41, 2.5), (markers["joints"]!.AsObject().Count, (double)markers["duration"]!));
        Near.Equal(new(0.61724762, 1.05527502, 0.17078198), Point(markers["joints"]!["R.ASIS"]![0]));

        // A misread layout would not keep two markers of the pelvis a pelvis apart in every frame.
        var trial = await ReadAsync(SharedData.Locate("data/user-files/lab-formats/Qualisys.c3d"));
        Assert.Equal(
            ("RTO", 3.685), ((string)trial["events"]![1]![0]!, Math.Round((double)trial["events"]![1]![1]!, 3)));
        var points = trial["joints"]!;
        var widths =
            points["L_IAS"]!.AsArray().Zip(points["R_IAS"]!.AsArray(), (left, right) => (Point(left) - Point(right)).Length).ToList();
        Assert.True(widths.Count > 100);
        Assert.All(widths, width => Assert.InRange(width, 0.18, 0.32));
    }

    [Fact]
    public void What_cannot_be_exported_is_refused_and_leaves_nothing()
    {
        void Export() => Exporter.Export(folder.Root, ExportFormat.All, ExportRig.AsSolved, Cancellation);
        Refusal.At(0, "holds no", Export);
        Refusal.At(0, "bvh", () => ExportFormat.ParseList("glb,bhv"));
        Write([0], seconds => Tumble(seconds, 0));
        Refusal.At(0, "at least two poses", Export);
        Write([0, 17, 33], seconds => Tumble(seconds, 0));
        Refusal.At(0, "in seconds", Export);
        File.AppendAllText(Exported("csv"), "#REF!" + string.Concat(Enumerable.Repeat(",0", 7 * Skeleton.JointCount)));
        Refusal.At(5, "time", Export);
        Assert.False(File.Exists(Exported("bvh")));
    }

    /// <summary>Unlike on its two sides, through every heading and an Euler singularity, and with tiny negative values.</summary>
    private static Pose Tumble(double seconds, double growthPerSecond)
    {
        Rotation Turn(Joint joint) => joint switch
        {
            Joint.Pelvis => Rotation.AboutY(4 * seconds) * Rotation.AboutX(2 * seconds),
            Joint.LeftKnee => Rotation.AboutX(Math.PI / 2 * seconds),
            Joint.Neck => Rotation.AboutZ(-1e-7),
            _ when joint.FollowsParent() => Rotation.Identity,
            _ => Rotation.Exp(
                new Vector3D(Math.Sin(3 * seconds + (int)joint), Math.Cos(seconds * (int)joint / 5), Math.Sin(seconds - (int)joint)) * 0.6),
        };
        var body = Proportions.FromHeight(1.7 * (1 + growthPerSecond * seconds));
        return Pose.FromLocalRotations(body, new(-3 * seconds, 1, -1e-5), [.. Skeleton.Joints.Select(Turn)]);
    }

    private static async Task<JsonNode> ReadAsync(string path) => JsonNode.Parse(await Tool.RunAsync(Tool.Python, "lab.py", path))!;

    private static Vector3D Point(JsonNode? point) => new((double)point![0]!, (double)point[1]!, (double)point[2]!);

    private static void AssertJoints(List<Pose> rows, JsonNode read, Func<Vector3D, Vector3D> toOurs, IEnumerable<Joint>? joints = null)
    {
        var worst = 0.0;
        foreach (var joint in joints ?? Skeleton.Joints)
        {
            var path = read["joints"]![joint.Name()]!.AsArray();
            Assert.Equal(rows.Count, path.Count);
            worst = Math.Max(worst, rows.Zip(path).Max(pair => (pair.First.Position(joint) - toOurs(Point(pair.Second))).Length));
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"Worst joint: {worst / Millimeter:F4} mm");
        Assert.InRange(worst, 0, Millimeter);
    }

    private string Exported(string extension) => folder.Locate($"refined/Zoë B.{extension}");

    private List<Pose> Write(IEnumerable<double> times, Func<double, Pose> poseAt)
    {
        using (var output = new StagedFolder(folder.Root))
        {
            new ResultWriter(output, "refined", new() { Subjects = [new() { Id = "Zoë B", HeightMeters = 1.7 }] })
                .Write(times.Select(
                    seconds => new SubjectPose(0, StartSeconds + seconds, poseAt(seconds), default, TrackingState.Tracking, false)));
            output.Commit();
        }

        return [.. ResultReader.ReadPoses(Exported("csv")).Select(row => row.Pose)];
    }
}
