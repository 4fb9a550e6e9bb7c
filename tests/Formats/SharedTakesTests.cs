using VipLive.Sessions;

namespace VipLive.Formats.Tests;

public class SharedTakesTests
{
    [Fact]
    public void Every_session_of_every_take_passes_its_checks()
    {
        var paths = Directory.GetDirectories(SharedData.Locate("takes"))
            .SelectMany(folder => Directory.GetFiles(folder, "*-*.toml")).ToList();
        Assert.True(paths.Count >= 17);
        foreach (var path in paths)
        {
            var take = TakeReader.Read(SessionFile.Load(path));
            Assert.All(take.ImuSamples, samples => Assert.True(samples.Length > 1000));
            Assert.Equal(take.Skipped.Count, TakeChecks.Run(take).Count);
        }
    }

    [Theory]
    [InlineData("gait/7-imus.toml")]
    [InlineData("street/2-subjects-handheld.toml")]
    public void The_wrong_quaternion_order_is_named_on_each_sensor_alone(string session)
    {
        foreach (var samples in TakeReader.Read(SessionFile.Load(SharedData.Locate($"takes/{session}"))).ImuSamples)
        {
            var reordered = Array.ConvertAll(
                samples, sample => sample.ZUpFromSensor is var (w, x, y, z) ? sample with { ZUpFromSensor = new(x, y, z, w) } : sample);
            Assert.Contains("in x y z w order", RestCheck.DiagnoseConvention(reordered)?.Cause, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Calibrated_cameras_stand_upright_above_the_floor_and_see_the_subject()
    {
        // Pose2Sim makes its results Y-up by cycling the axes, which leaves them a quarter turn from ours.
        var oursFromTruth = Body.Rotation.AboutY(Math.PI / 2);
        var truth = ResultReader.ReadPositions(SharedData.Locate("takes/balance/truth/a.csv"));
        foreach (var camera in SessionFile.Load(SharedData.Locate("takes/balance/4-videos.toml")).Cameras)
        {
            var pose = camera.Pose!.Value;
            Assert.InRange(pose.Position.Y, 1, 3);
            Assert.InRange((pose.WorldFromCamera * Body.Vector3D.UnitY).Y, -1, -0.8);
            foreach (var (x, y) in truth.Frames[0].Select(point => camera.Lens!.Project(pose.ToCamera(oursFromTruth * point))))
                Assert.True(x > 0 && x < camera.Size!.Value.Width && y > 0 && y < camera.Size.Value.Height, $"{camera.Id}: {x}, {y}");
        }
    }

    [Fact]
    public void The_truth_scores_no_error_against_itself()
    {
        var score = Scorer.ScoreFolder(SharedData.Locate("takes/street"), SharedData.Locate("takes/street/truth"));
        Assert.Equal(
            """{"pa_mm":0,"mpjpe_mm":0,"root_mm":0,"knee_deg":0,"jerk_ratio":1,"precision_pct":100,"recall_pct":100}""", score.ToJson());
    }
}
