using VipLive.Body;

namespace VipLive.Sessions.Tests;

public class TakeChecksTests
{
    private const int CalibrationLine = 3;
    private const int ThighLine = 20;
    private const int CameraLine = 30;

    private static readonly Vector3D Up = new(0, 0, 9.81);
    private static readonly Rotation Standing = Rotation.AboutZ(0.7) * Rotation.AboutX(1.4);

    public static TheoryData<string, string> Mistakes => new()
    {
        { "g", "is in g" },
        { "milli-g", "milli-g" },
        { "free", "gravity removed" },
        { "xyzw", "x y z w order" },
        { "inverse", "Invert them" },
        { "negated", "pointing down" },
        { "y-up", "Y-up world" },
        { "world", "the world's axes" },
    };

    [Fact]
    public void Someone_who_sways_and_then_walks_passes() => Assert.Empty(TakeChecks.Run(Build()));

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_wrong_unit_or_convention_is_named(string mistake, string words)
    {
        var take = Build(sample => Spoil(sample, mistake));
        Refusal.At(ThighLine, words, () => TakeChecks.Run(take));
        Assert.Contains(
            words, RestCheck.Diagnose(take.ImuSamples[1].During(new(102, 103)))!.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Movement_during_the_pose_is_refused() =>
        Refusal.At(CalibrationLine, "moves during the calibration pose (6 to 7 s)", () =>
            TakeChecks.Run(Build(held: new(6, 7))));

    [Fact]
    public void Of_a_pose_that_runs_into_movement_the_stillest_part_is_used_and_named()
    {
        var take = Build(held: new(1, 3));

        Assert.Equal(102.25, HeldPose.Find(take, 0)!.Value.StartSeconds, 0.26);
        Assert.Contains(
            "only the stillest part is used, from 2", Assert.Single(TakeChecks.Run(take)), StringComparison.Ordinal);
    }

    [Fact]
    public void Bouncing_without_turning_is_movement_too() =>
        Refusal.At(CalibrationLine, "shakes", () => TakeChecks.Run(
            Build(sample => sample with
            {
                SpecificForce = sample.SpecificForce * (1 + 0.5 * Math.Sin(4 * Math.PI * sample.TimeSeconds)),
            })));

    [Fact]
    public void A_pose_after_the_data_is_refused() =>
        Refusal.At(CalibrationLine, "data end after 12 s", () => TakeChecks.Run(Build(held: new(500, 1000))));

    [Fact]
    public void A_sensor_that_starts_after_the_pose_is_refused() =>
        Refusal.At(
            ThighLine, "no samples during", () =>
                TakeChecks.Run(Build(sample => sample with { TimeSeconds = sample.TimeSeconds + 5 })));

    [Fact]
    public void Files_on_different_clocks_are_refused()
    {
        Refusal.At(ThighLine, "do not overlap", () =>
            TakeChecks.Run(Build(sample => sample with { TimeSeconds = sample.TimeSeconds + 1e9 })));
        Refusal.At(
            CameraLine, "do not overlap", () => TakeChecks.Run(Film(Build(), new(300, 200, 1), startSeconds: 0)));
    }

    [Fact]
    public void A_camera_whose_offset_refinement_can_find_is_only_warned_of() =>
        Assert.Contains(
            TakeChecks.Run(Film(Build(), new(300, 200, 1), startSeconds: 129)),
            warning => warning.Contains("refine looks for the offset", StringComparison.Ordinal));

    [Fact]
    public void A_forward_axis_that_points_up_is_refused() =>
        Refusal.At(ThighLine, "points up or down", () => TakeChecks.Run(Build(forward: Vector3D.UnitY)));

    [Fact]
    public void Without_times_the_first_still_second_is_the_pose()
    {
        var take = Build();
        take = take with { Session = take.Session with { Calibration = new() } };
        Assert.InRange(HeldPose.Find(take, 0)!.Value.StartSeconds, 101.75, 102.25);
        var restless = take with { ImuSamples = [.. take.ImuSamples.Select(rows => rows[300..])] };
        Assert.Contains(
            TakeChecks.Run(restless), warning => warning.Contains("never holds still", StringComparison.Ordinal));
    }

    [Fact]
    public void A_motionless_take_passes_with_a_warning()
    {
        var take = Build(held: new(0, 1));
        var warnings = TakeChecks.Run(take with { ImuSamples = [.. take.ImuSamples.Select(rows => rows[120..240])] });
        Assert.Contains("hardly moves", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_frozen_sensor_gets_a_warning() => Assert.Contains(
        "frozen",
        Assert.Single(TakeChecks.Run(Build(sample => new(sample.TimeSeconds, Standing, null)))),
        StringComparison.Ordinal);

    [Fact]
    public void Keypoints_must_be_pixels_of_the_stated_picture()
    {
        Assert.Empty(TakeChecks.Run(Film(Build(), new(300, 200, 1))));
        Refusal.At(CameraLine, "not in pixels", () => TakeChecks.Run(Film(Build(), new(0.4f, 0.6f, 1))));
        Refusal.At(
            CameraLine, "outside a picture of 640 x 480", () => TakeChecks.Run(Film(Build(), new(1000, 700, 1))));
    }

    [Fact]
    public void Rate_and_loss_are_measured_through_jitter()
    {
        var random = new Random(5);
        var times = Enumerable.Range(0, 10_000)
            .Where(_ => random.NextDouble() > 0.05).Select(row => (row + 0.5 * random.NextDouble()) / 100);
        var measured = SourceStatistics.Measure(times)!;
        Assert.Equal(100, measured.RateHz, 1.0);
        Assert.Equal(0.05, measured.LossShare, 0.01);
    }

    /// <summary>
    /// Twelve seconds from 100 s on: walking, but standing with a sway from the second to the fourth.
    /// </summary>
    private static Take Build(
        Func<ImuSample, ImuSample>? spoilThigh = null, TimeRange? held = null, Vector3D? forward = null)
    {
        var samples = Enumerable.Range(0, 721).Select(row =>
        {
            var orientation =
                Standing * Rotation.AboutX((row is >= 120 and < 240 ? 0.04 : 0.4) * Math.Sin(row * Math.Tau / 60));
            return new ImuSample(100 + row / 60.0, orientation, orientation.Inverse() * Up);
        }).ToArray();
        var pelvis = new ImuSettings { Id = "pelvis", SubjectIndex = 0, Forward = Vector3D.UnitZ };
        var session = new Session
        {
            Calibration = new() { Location = new("session.toml", CalibrationLine), Held = held ?? new(2.5, 3.5) },
            Subjects = [new() { Id = "a", HeightMeters = 1.7 }],
            Imus =
            [
                pelvis,
                pelvis with
                {
                    Id = "thigh",
                    Segment = Segment.LeftThigh,
                    Forward = forward,
                    Location = new("session.toml", ThighLine),
                },
            ],
        };
        return new(session, [samples, [.. samples.Select(spoilThigh ?? (sample => sample))]], []);
    }

    private static Take Film(Take take, Keypoint point, double startSeconds = 100) => take with
    {
        Session =
            take.Session with
            {
                Cameras = [new() { Id = "front", Size = new(640, 480), Location = new("session.toml", CameraLine) }],
            },
        KeypointFrames =
        [
            [
                .. Enumerable.Range(0, 120)
                    .Select(row => new KeypointFrame(row, startSeconds + row / 10.0, [new([point])])),
            ],
        ],
    };

    private static ImuSample Spoil(ImuSample sample, string mistake)
    {
        var q = sample.ZUpFromSensor;
        var force = sample.SpecificForce!.Value;
        return mistake switch
        {
            "g" => sample with { SpecificForce = force / 9.81 },
            "milli-g" => sample with { SpecificForce = force / 0.00981 },
            "free" => sample with { SpecificForce = force - q.Inverse() * Up },
            "xyzw" => sample with { ZUpFromSensor = new(q.X, q.Y, q.Z, q.W) },
            "inverse" => sample with { ZUpFromSensor = q.Inverse() },
            "negated" => sample with { SpecificForce = -force },
            "y-up" => sample with { ZUpFromSensor = Rotation.YUpFromZUp * q },
            _ => sample with { SpecificForce = q * force },
        };
    }
}
