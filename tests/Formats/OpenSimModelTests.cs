using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation.Performing;

namespace VipLive.Formats.Tests;

public sealed class OpenSimModelTests : IDisposable
{
    private static readonly Proportions Body = Proportions.FromHeight(1.62);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("rajagopal", 1, -0.056276, -0.07849)]
    [InlineData("gait2392", -1, -0.0707, -0.0661)]
    public async Task A_walk_faces_x_with_the_model_s_knees_and_its_hips_on_ours(
        string model, int kneeSign, double hipX, double hipY)
    {
        Assert.DoesNotContain(Export(model, turnRadians: 0), line => line.Contains("unclamp"));

        var motion = ReadMotion(model);
        Assert.All(motion["pelvis_rotation"], degrees => Assert.InRange(degrees, -7, 7));
        Assert.Equal(4, motion["pelvis_tx"][^1] - motion["pelvis_tx"][0], 0.05);
        Assert.All(motion["knee_angle_l"], degrees => Assert.InRange(kneeSign * degrees, 0, 80));
        Assert.Equal(model == "rajagopal", motion.ContainsKey("pro_sup_r"));
        Assert.All(motion.GetValueOrDefault("pro_sup_r", []), degrees => Assert.InRange(degrees, 0, 90));

        var markers =
            JsonNode.Parse(await Tool.RunAsync(Tool.Python, "lab.py", Locate($"{model}.trc")))!["joints"]!.AsObject();
        var names = XDocument.Load(Locate($"{model}.markers.xml")).Descendants("Marker")
            .Select(each => (string)each.Attribute("name")!);
        Assert.Equal(markers.Select(marker => marker.Key), names);

        // In the first frame the subject stands, with the pelvis square.
        var scales = XDocument.Load(Locate($"{model}.scale.xml")).Descendants("Scale").First().Element("scales")!.Value;
        var size = double.Parse(scales.Split(' ')[0], CultureInfo.InvariantCulture);
        var hip = markers["RHJC"]![0]!.AsArray().Select(each => (double)each!).ToArray();
        var pelvis = new Vector3D(motion["pelvis_tx"][0], motion["pelvis_ty"][0], motion["pelvis_tz"][0]);
        Near.Equal(pelvis + new Vector3D(size * hipX, size * hipY, Body[Joint.LeftHip].X), Vector3D.Read(hip), 0.001);
    }

    [Fact]
    public void A_turn_past_the_model_s_limit_is_kept_and_the_user_is_told_what_to_do()
    {
        Assert.Contains(
            Export("rajagopal", 1.5 * Math.PI), line => line.Contains("pelvis_rotation (") && line.Contains("unclamp"));

        var turns = ReadMotion("rajagopal")["pelvis_rotation"];
        Assert.Equal(270, turns[^1] - turns[0], 1.0);
    }

    /// <summary>docs/outputs.md says how to provide OpenSim and the models.</summary>
    [Theory]
    [InlineData("rajagopal")]
    [InlineData("gait2392")]
    public async Task OpenSim_scales_the_model_plays_the_motion_and_solves_the_markers(string model)
    {
        var python = Environment.GetEnvironmentVariable("OPENSIM_PYTHON");
        var models = Environment.GetEnvironmentVariable("OPENSIM_MODELS");
        Assert.SkipWhen(python is null || models is null, "This test needs OPENSIM_PYTHON and OPENSIM_MODELS.");
        Export(model, turnRadians: 1);

        var modelFile = Path.Combine(models!, OpenSimModel.All.Single(each => each.Name == model).FileName);
        var output = await Tool.RunAsync(python!, "opensim_model.py", Locate(model), modelFile);

        TestContext.Current.TestOutputHelper?.WriteLine(output);
        var worst = JsonNode.Parse(output.TrimEnd().Split('\n')[^1])!;
        Assert.InRange((double)worst["played"]!["LHJC"]!, 0, 0.001);
        Assert.InRange((double)worst["played"]!["RAJC"]!, 0, 0.03);
        Assert.All(worst["solved"]!.AsObject(), marker => Assert.InRange((double)marker.Value!, 0, 0.04));
    }

    private IReadOnlyList<string> Export(string model, double turnRadians)
    {
        var puppet = new Puppet(Body, toeOutDegrees: 5);
        var start = new Placement(new(7, 0, 3), YawRadians: 2);
        var end = new Placement(start.Locate(new(0, 0, 4)), start.YawRadians + turnRadians);
        var walk = new Stepping(progress => Placement.Lerp(start, end, progress), 9, 1, puppet.LegMeters);
        var session = new Session { Subjects = [new() { Id = "Zoë & B", HeightMeters = 1.62 }] };
        using (var output = new StagedFolder(folder.Root))
        {
            new ResultWriter(output, "refined", session).Write(
                Enumerable.Range(0, (int)(10 * walk.DurationSeconds)).Select(frame => new SubjectPose(
                    0, frame / 10.0, puppet.Solve(walk.At(frame / 10.0)), default, TrackingState.Tracking, false)));
            output.Commit();
        }

        return Exporter.Export(
            folder.Root, ExportFormat.ParseList(model), ExportRig.AsSolved, TestContext.Current.CancellationToken);
    }

    private Dictionary<string, double[]> ReadMotion(string model)
    {
        var rows = File.ReadLines(Locate($"{model}.mot")).SkipWhile(line => line != "endheader").Skip(1)
            .Select(line => line.Split('\t')).ToList();
        return rows[0].Index().ToDictionary(
            column => column.Item,
            column => rows[1..].Select(row => double.Parse(row[column.Index], CultureInfo.InvariantCulture)).ToArray());
    }

    private string Locate(string extension) => folder.Locate($"refined/Zoë & B.{extension}");
}
