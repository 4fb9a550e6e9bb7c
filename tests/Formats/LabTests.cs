using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Formats.Tests;

public sealed class LabTests : IDisposable
{
    private const double Frame = 1 / 60.0;

    private static readonly Performer Performer = new();
    private static readonly double Seconds = Performer.RoutineStartSeconds + Performer.RoutineSeconds;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_simulator_s_steps_and_jumps_are_found_within_two_or_three_frames()
    {
        var (steps, jumps) = new SubjectMotion(Performed(Seconds), Performer.Proportions, 0).Events;
        Assert.Equal(Performer.Steps(Seconds).Select(step => step.IsLeft), steps.Select(step => step.IsLeft));
        foreach (var (known, found) in Performer.Steps(Seconds).Zip(steps))
        {
            var tolerance = (found.Travels ? 2 : 3) * Frame;
            Assert.Equal(known.Swing.StartSeconds, found.Swing.StartSeconds, tolerance);
            Assert.Equal(known.Swing.EndSeconds, found.Swing.EndSeconds, tolerance);
            Assert.Null(found.FlightSeconds);
        }

        Assert.Equal(0.58, steps.Average(step => step.StepSeconds)!.Value, 0.003);
        var steady = steps.Where(step => step.Kind == StepKind.Steady);
        Assert.Equal(0.70, steady.Average(step => step.ContactSeconds)!.Value, 0.015);
        Assert.Equal(2, jumps.Count);
        foreach (var (known, found) in Performer.Jumps(Seconds).Zip(jumps))
        {
            Assert.Equal(known.Flight.DurationSeconds, found.Flight.DurationSeconds, Frame);
            Assert.Equal(known.RiseMeters, found.HeightMeters, 0.02);
            Assert.Equal(known.RiseMeters, found.RiseMeters, 0.02);
        }
    }

    [Fact]
    public void A_limping_run_has_flights_and_no_jumps_though_its_contacts_flicker()
    {
        // In 10 ms frames: a stride of 70 at 3 m/s, the left foot down for 20 and the right for 25. Each is planted for
        // less.
        static Vector3D Ankle(int frame, int downFrames)
        {
            var swung = Math.Max(0, frame % 70 - downFrames) / (70.0 - downFrames);
            return new(0, 0.2 * double.SinPi(swung), 2.1 * (frame / 70 + swung));
        }

        var detector = new GaitDetector(Performer.Proportions);
        foreach (var frame in Enumerable.Range(70, 700))
        {
            var pose = new Pose([.. Skeleton.Joints.Select(_ => Rotation.Identity)], new Vector3D[Skeleton.JointCount]);
            pose.Positions[0] = new(0, 1 + 0.04 * Math.Sin(Math.Tau * frame / 35), 0.03 * frame);
            pose.Positions[(int)Joint.LeftAnkle] = Ankle(frame, 20);
            pose.Positions[(int)Joint.RightAnkle] = Ankle(frame - 35, 25) + new Vector3D(-0.1, 0, 1.05);
            var contacts = new FootContacts(
                false, frame % 70 is (> 2 and < 17 and not 9) or 50, false, frame % 70 is > 38 and < 55);
            detector.Add(new(0, frame / 100.0, pose, contacts, TrackingState.Tracking, false));
        }

        var (steps, jumps) = detector.Finish();
        Assert.Empty(jumps);
        double Mean(bool isLeft, Func<Footfall, double?> figure) =>
            steps.Where(step => step.IsLeft == isLeft).Average(figure)!.Value;
        Assert.Equal(0.20, Mean(true, step => step.ContactSeconds), 0.01);
        Assert.Equal(0.25, Mean(false, step => step.ContactSeconds), 0.01);
        Assert.Equal(0.10, Mean(true, step => step.FlightSeconds), 0.01);
        Assert.Equal(0.15, Mean(false, step => step.FlightSeconds), 0.01);
        Assert.Equal(1.05, Mean(true, step => step.StepMeters), 0.001);
    }

    [Fact]
    public void The_angles_file_has_a_row_for_each_pose_under_the_right_headings()
    {
        using var text = new StringWriter { NewLine = "\n" };
        var writer = new AnglesWriter(text);
        var poses = Performed(7).ToList();
        poses.ForEach(writer.Write);
        var lines = text.ToString().TrimEnd().Split('\n');
        Assert.Equal(poses.Count + 1, lines.Length);
        var row = lines[0].Split(',').Zip(lines[^1].Split(',').Select(double.Parse)).ToDictionary();
        var last = poses[^1];
        var thigh = poses[^1].Pose.WorldFrom(Joint.RightHip) * Vector3D.UnitY;
        Assert.Equal(double.RadiansToDegrees(thigh.AngleTo(last.Pose.WorldFrom(Joint.RightKnee) * Vector3D.UnitY)),
            row["right_knee_flexion_deg"], 0.01);
        Assert.Equal(last.Contacts.LeftBall ? 1 : 0, row["left_ball_contact"]);
        Assert.Equal(
            (last.Pose.Positions[0] - poses[^4].Pose.Positions[0]).Horizontal.Length / (3 * Frame),
            row["pelvis_speed_m_s"],
            0.001);
    }

    [Fact]
    public void The_report_keeps_names_as_text_and_needs_nothing_else()
    {
        var page = Report(Performed(Seconds).ToList());
        Assert.Contains("&lt;img src=x onerror=alert(1)&gt; lost 50%", page);
        Assert.Contains("O&#39;Neil &amp; {0}", page);
        Assert.DoesNotMatch(@"<img|<script|<link|url\(|https?:|NaN|Infinity|∞", page);
        Assert.Matches(@"Cadence<dd>10[34] ", page);
        Assert.Matches(@"Highest jump<dd>2[345] ", page);
        Assert.Contains("Knee flexion <small class=tag>estimated", page);
        Assert.DoesNotContain("Elbow flexion", page);
        Assert.Contains("The path is nowhere straight", page);
        Assert.Matches(@"Steps left out: \d+ short, \d+ starting, \d+ stopping", page);
        Assert.Contains("<li>shank.csv:3: Late.", page);
        Assert.Equal(1 + 42 + 2, File.ReadAllLines(folder.Locate("refined/events/O'Neil & {0}.csv")).Length);
    }

    [Theory]
    [InlineData("/home/anna/my data/a.csv:3: It gives 3 m/s / 2.", "a.csv:3: It gives 3 m/s / 2.")]
    [InlineData(@"See C:\Users\Anna B\a.csv and \\lab\share\b.csv.", "See a.csv and b.csv.")]
    [InlineData("Compare '/mnt/a.csv' with /mnt/x/b.csv, in m/s².", "Compare 'a.csv' with b.csv, in m/s².")]
    [InlineData("/mnt/x/a.csv has 30 m/s², like imu/b.csv.", "a.csv has 30 m/s², like imu/b.csv.")]
    public void A_shared_message_names_files_but_no_folders(string message, string shared) =>
        Assert.Equal(shared, SharedText.WithoutFolders(message, null));

    [Fact]
    public void An_hour_s_report_stays_small_and_a_moment_s_is_still_written()
    {
        var round = Performed(Seconds).Where((_, frame) => frame % 6 == 0).ToList();
        var page = Report([
            .. Enumerable.Range(0, 36_000)
                .Select(frame => round[frame % round.Count] with { TimeSeconds = frame / 10.0 })
        ]);
        Assert.InRange(page.Length, 30_000, 300_000);
        Assert.Contains("the 20 highest of", page);
        Assert.DoesNotContain("NaN", Report(round[..3]));
    }

    private static IEnumerable<SubjectPose> Performed(double seconds) =>
        Enumerable.Range(0, (int)(seconds / Frame))
            .Select(frame => new SubjectPose(
                0,
                frame * Frame,
                Performer.PoseAt(frame * Frame),
                Performer.ContactsAt(frame * Frame),
                TrackingState.Tracking,
                false));

    private string Report(List<SubjectPose> poses)
    {
        var session = new Session
        {
            Calibration = new() { Held = new(0, 0.1) },
            Subjects = [new() { Id = "O'Neil & {0}", HeightMeters = 1.75 }],
            Imus = [new() { Id = "<img src=x onerror=alert(1)>", SubjectIndex = 0, Segment = Segment.LeftShank }],
        };
        var samples = poses.Where((_, frame) => frame < poses.Count / 4 || frame >= poses.Count * 3 / 4 || frame == 0)
            .Select(pose => new ImuSample(pose.TimeSeconds, Rotation.Identity, null));
        var calibration = new CalibrationResult(
            [Performer.Proportions], [new(Rotation.Identity, default, 0, 0.1, 0.01, 0.2, 0.03, null)], []);
        using (var output = new StagedFolder(folder.Root))
        {
            LabReport.Stage(
                output,
                "refined",
                [new(session, [[.. samples]], [])],
                new([poses], [], calibration, new([])),
                [$"{folder.Locate("Anna B/shank.csv")}:3: Late."]);
            output.Commit();
        }

        return File.ReadAllText(folder.Locate("refined/report.html"));
    }
}
