using System.Net;
using System.Net.Sockets;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

public class OutputCommandTests
{
    [Fact]
    public async Task Refine_writes_angles_events_a_report_and_the_exports_that_export_writes()
    {
        using var take = new ShortTake();
        Assert.Contains("bvh", (await Executable.RunAsync("refine", take.Session, "--out", take.Output, "--export", "fbx")).Refused());
        (await Executable.RunAsync("refine", take.Session, "--export", "bvh,npz", "--out", take.Output)).Succeeded();
        string Read(string name) => File.ReadAllText(take.Folder.Locate($"out/refined/{name}"));
        Assert.Equal(Read("a.csv").Count('\n'), Read("angles/a.csv").Count('\n'));
        Assert.Contains("step,left,", Read("events/a.csv"));
        Assert.Matches(@"front<td>30 Hz[^/]*\d\.\d px", Read("report.html"));

        var first = Read("a.bvh");
        File.Delete(take.Folder.Locate("out/refined/a.bvh"));
        var output = (await Executable.RunAsync("export", take.Folder.Locate("out/refined"), "--format", "all")).Succeeded();
        Assert.Equal(6, output.Split("Wrote ").Length - 1);
        Assert.Equal(first, Read("a.bvh"));
        Assert.DoesNotContain(',', first + Read("a.trc") + Read("a.mot"));
    }

    [Fact]
    public async Task Serve_sends_to_the_session_s_outputs_and_shows_them()
    {
        using var take = new ShortTake();
        using var receiver = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)receiver.Client.LocalEndPoint!).Port;
        take.Edit("session.toml", text => $"{text}\n[[outputs]]\nprotocol = \"mvn\"\nport = {port}\n");
        using var service = await RunningService.StartAsync("serve", take.Session);
        Assert.Equal(760, (await receiver.ReceiveAsync(service.Call.CancellationToken)).Buffer.Length);
        Assert.Contains($"mvn to 127.0.0.1:{port}: ", await service.FinishAsync());
    }

    [Fact]
    public void Prediction_cancels_most_of_a_delay_on_tracked_poses()
    {
        const int Frames = 3;
        var take = TakeReader.Read(SessionFile.Load(SharedData.Locate("takes/walk/13-imus.toml")));
        var poses = TakeTracker.Run(take, TrackingMethod.Default).SelectMany(tick => tick.Newest).Take(480).ToList();
        var recent = new RecentPoses(Server.OutputSender.SpeedSpanSeconds);
        var late = 0.0;
        var predicted = 0.0;
        foreach (var (now, later) in poses.Zip(poses.Skip(Frames)))
        {
            double Error(Pose pose) =>
                pose.Positions.Zip(later.Pose.Positions, (a, b) => (a - b).Length).Average() / (poses.Count - Frames);
            recent.Add(now.TimeSeconds, now.Pose);
            late += Error(now.Pose);
            predicted += Error(recent.Predict(Frames / 60.0));
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"50 ms late: {1000 * late:F1} mm. Predicted: {1000 * predicted:F1} mm.");
        Assert.InRange(predicted, 0, late / 2);
    }

    [Fact]
    public void Steps_jumps_and_flexion_survive_noisy_sensors_and_refinement()
    {
        const double Seconds = 23;
        var performer = new Performer(new() { Seed = 3 });
        var scene = new Scene { Seed = 3, Subjects = [new("a", performer, Rigs.Thirteen)] };
        var poses = TakeRefiner.Refine(scene.ToTake(Seconds), TrackingMethod.Default, null, TestContext.Current.CancellationToken).Poses[0];
        var (steps, jumps) = new SubjectMotion(poses, performer.Proportions, 2).Events;
        var log = TestContext.Current.TestOutputHelper!;

        Assert.Equal(performer.Steps(Seconds).Select(step => step.IsLeft), steps.Select(step => step.IsLeft));
        var pairs = performer.Steps(Seconds).Zip(steps, (known, found) => (Known: known.Swing, Found: found.Swing)).ToList();
        var lift = pairs.Average(pair => pair.Found.StartSeconds - pair.Known.StartSeconds);
        var land = pairs.Average(pair => pair.Found.EndSeconds - pair.Known.EndSeconds);
        log.WriteLine($"Toe-off {1000 * lift:F0} ms late, landing {1000 * land:F0} ms late");
        Assert.Equal(0.58, steps.Average(step => step.StepSeconds)!.Value, 0.006);
        Assert.InRange(Math.Max(Math.Abs(lift), Math.Abs(land)), 0, 0.025);
        Assert.Equal(0, lift - land, 0.02);

        Assert.Equal(2, jumps.Count);
        foreach (var (known, found) in performer.Jumps(Seconds).Zip(jumps))
        {
            log.WriteLine($"Jump of {known.RiseMeters:F3} m: {found.HeightMeters:F3} m by flight, {found.RiseMeters:F3} m by rise");
            Assert.Equal(known.RiseMeters, found.HeightMeters, 0.05);
        }

        LimbAngle[] angles =
            [LimbAngle.HipFlexion, LimbAngle.KneeFlexion, LimbAngle.AnkleDorsiflexion, LimbAngle.ShoulderElevation, LimbAngle.ElbowFlexion];
        foreach (var angle in angles)
        {
            double Error(SubjectPose pose, bool isLeft) =>
                new JointAngles(pose.Pose)[angle, isLeft] - new JointAngles(performer.PoseAt(pose.TimeSeconds))[angle, isLeft];
            var error = Math.Sqrt(poses.SelectMany(pose => new[] { Error(pose, true), Error(pose, false) }).Average(each => each * each));
            log.WriteLine($"{angle}: {error:F1} degrees RMS");
            Assert.InRange(error, 0, 12);
        }
    }
}
