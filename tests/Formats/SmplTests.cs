using System.Text.Json;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

/// <summary>NumPy writes a made-up model: a vertex at each joint, the crown and the sole. One beta scales it by 5%.</summary>
public sealed class SmplTests : IDisposable
{
    private const string Model = """
        import json, sys, numpy as np
        v = np.array(json.loads(sys.argv[2]) + [[0, 0.5, 0], [0, -1.2, 0]])
        arrays = dict(v_template=v, shapedirs=np.stack([0.05 * v, 0 * v], 2), J_regressor=np.eye(24, 26))
        save = np.savez
        exec(sys.argv[3])
        save(sys.argv[1], **arrays)
        """;

    private static readonly Proportions Made = Proportions.FromHeight(1.7, new() { Thigh = 0.45, Forearm = 0.25 });
    private static readonly Vector3D Pelvis = new(0.01, -0.2, 0.03);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("save = np.savez_compressed; arrays = {name: np.asfortranarray(array, '>f4') for name, array in arrays.items()}")]
    [InlineData("arrays['J_regressor'] = np.vstack([np.eye(22, 26), np.zeros((33, 26))])")]
    public async Task The_skeleton_comes_from_the_model_and_outlives_its_file(string change)
    {
        await SaveAsync(change);
        var session = Load("betas = [2, 1]");
        File.Delete(folder.Locate("model.npz"));
        foreach (var subject in new[] { session.Subjects[0], session.Source!.Parse("recording").Subjects[0] })
        {
            Assert.Equal(1.87, subject.HeightMeters, 1e-6);
            Assert.All(Skeleton.Joints, joint => Near.Equal(Made[joint] * 1.1, subject.InitialProportions()[joint], 1e-6));
        }
    }

    [Fact]
    public async Task An_npz_export_drives_the_same_model_until_a_result_without_it_replaces_it()
    {
        await SaveAsync("");
        var session = Load("betas = [2]");
        async Task<double[]> ExportAsync(Session used)
        {
            using (var output = new StagedFolder(folder.Locate("out")))
            {
                var pose = Pose.FromLocalRotations(Made, new(1, 2, 3), [.. Skeleton.Joints.Select(_ => Rotation.Identity)]);
                new ResultWriter(output, "refined", used)
                    .Write(Enumerable.Range(0, 2).Select(frame => new SubjectPose(0, frame / 60.0, pose, default, default, false)));
                output.Commit();
            }

            Exporter.Export(folder.Locate("out"), ExportFormat.ParseList("npz"), ExportRig.AsSolved, TestContext.Current.CancellationToken);
            const string Print =
                "import sys, numpy; f = numpy.load(sys.argv[1]); print(f['trans'][0].round(4).tolist() + f['betas'][:1].tolist())";
            return JsonSerializer.Deserialize<double[]>(await Tool.RunAsync(Tool.Python, "-c", Print, folder.Locate("out/refined/a.npz")))!;
        }

        Assert.Equal(new[] { 0.989, -2.78, 1.967, 2 }, await ExportAsync(session));
        Assert.Equal(new[] { 1.0, -3, 2, 0 }, await ExportAsync(session with { Subjects = [session.Subjects[0] with { Smpl = null }] }));
    }

    [Theory]
    [InlineData("arrays['J_regressor'] = np.array({}, dtype=object)", "betas = []", "pickled")]
    [InlineData("del arrays['shapedirs']", "betas = []", "no array called shapedirs")]
    [InlineData("arrays['v_template'] = v * 100", "betas = []", "in metres")]
    [InlineData("arrays['v_template'] = v[:5]", "betas = []", "shapes of SMPL")]
    [InlineData("save = lambda path, **_: open(path, 'wb').write(b'(dp0')", "betas = []", ".pkl is never opened")]
    [InlineData("", "betas = [0, 0, 1]", "2 shape directions")]
    public async Task A_model_that_cannot_be_used_is_refused_with_the_cause(string change, string betas, string words)
    {
        await SaveAsync(change);
        Refusal.At(3, words, () => Load(betas));
    }

    private Task<string> SaveAsync(string change)
    {
        var joints = Skeleton.Joints.Select(joint => Made.RestPosition(joint) + Pelvis).Select(rest => new[] { rest.X, rest.Y, rest.Z });
        return Tool.RunAsync(Tool.Python, "-c", Model, folder.Locate("model.npz"), JsonSerializer.Serialize(joints), change);
    }

    private Session Load(string betas) => SessionFile.Load(folder.Write("session.toml", $$"""
        [[subjects]]
        id = "a"
        smpl = { model = "model.npz", {{betas}} }
        [[imus]]
        id = "hips"
        subject = "a"
        segment = "pelvis"
        forward = "+x"
        heading = "free"
        file = "hips.csv"
        """));
}
