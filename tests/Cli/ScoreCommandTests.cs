using System.Text.Json;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Tests;

public class ScoreCommandTests
{
    [Theory]
    [InlineData("street", "2-subjects-handheld.toml")]
    [InlineData("gait", "7-imus.toml")]
    [InlineData("balance", "4-videos.toml")]
    public async Task Figures_agree_with_the_independent_scorer(string name, string sessionFile)
    {
        var take = SharedData.Locate($"takes/{name}");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The independent scorer needs Debian's Python and numpy.");
        using var folder = new ScratchFolder();
        WriteDistortedTruth(take, SessionFile.Load(Path.Combine(take, sessionFile)), folder.Root);

        var result = folder.Locate("refined");
        var expected = Figures(await Executable.RunProgramAsync("/usr/bin/python3", SharedData.Locate("score.py"), take, result));
        var actual = Figures(await Executable.RunAsync("score", take, result));
        Assert.True(expected["pa_mm"] > 10);
        Assert.Equal(expected.Keys, actual.Keys);
        Assert.All(expected, figure => Assert.Equal(figure.Value, actual[figure.Key], 0.011));
    }

    [Fact]
    public async Task The_folder_above_the_result_is_refused_with_a_hint()
    {
        using var folder = new ScratchFolder();
        Assert.Contains(
            "refined, live or smoothed", (await Executable.RunAsync("score", SharedData.Locate("takes/walk"), folder.Root)).Refused());
    }

    private static Dictionary<string, double> Figures(Outcome outcome) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(outcome.Succeeded())!;

    /// <summary>The truth turned, scaled, shaken and stamped late, with assignments that are partly right.</summary>
    private static void WriteDistortedTruth(string take, Session session, string folder)
    {
        using var output = new StagedFolder(folder);
        var writer = new ResultWriter(output, "refined", session);
        var random = new Random(1);
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            var truth = ResultReader.ReadPositions(Path.Combine(take, "truth", $"{session.Subjects[subject].Id}.csv"));
            foreach (var (time, frame) in truth.Times.Zip(truth.Frames))
            {
                var pose = new Pose([.. Skeleton.Joints.Select(_ => Rotation.Identity)], new Vector3D[Skeleton.JointCount]);
                foreach (var (joint, point) in truth.Joints.Zip(frame))
                {
                    var noise = new Vector3D(random.NextDouble(), random.NextDouble(), random.NextDouble()) * 0.05;
                    pose.Positions[(int)joint] = Rotation.Exp(new(0.05, 2, 0)) * point * 1.04 + noise;
                }

                writer.Write(new SubjectPose(subject, time + 0.004, pose, default, TrackingState.Tracking, IsInView: true));
            }
        }

        if (session.Cameras.Count > 0)
            writer.Write(Enumerable.Range(0, 500).Select(frame => new Assignment(0, frame, 0, 0)));
        output.Commit();
    }
}
