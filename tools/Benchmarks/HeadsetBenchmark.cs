using System.CommandLine;
using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>An evening in VR with drifting sensors and no reset, beside forward kinematics from the headset.</summary>
internal static class HeadsetBenchmark
{
    private const double BlockSeconds = 300;
    private const double ResetSeconds = 1;
    private const double HoldSeconds = 3;
    private const int ScoredEvery = 6;

    // Where a game gets trackers.
    private static readonly Joint[] Scored =
        [Joint.Pelvis, Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle];

    public static Command Command()
    {
        var minutes = new Option<int>("--minutes") { DefaultValueFactory = _ => 60 };
        var rate = new Option<double>("--rate") { Description = "Poses a second.", DefaultValueFactory = _ => 30 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var command = new Command("headset", "Tracks six drifting IMUs, a headset and controllers live, for an hour.")
        {
            minutes, rate, seed,
        };
        command.SetAction(parsed => Run(Evening(parsed.GetValue(rate), parsed.GetValue(seed)), parsed.GetValue(minutes)));
        return command;
    }

    /// <summary>The sensors drift at 1.5 to 4.5 degrees a minute, either way.</summary>
    public static Scene Evening(double rateHz, int seed = 1) => new()
    {
        Seed = seed,
        RateHz = rateHz,
        Subjects =
        [
            new("a", new CachedMotion(new Performer(new() { Seed = seed, IsSocial = true })), Rigs.TrunkAndLegs)
            {
                Imus = new() { Heading = HeadingKind.Free, DriftDegreesPerMinute = 4.5 },
                Tracked = Rigs.HeadAndHands,
            },
        ],
    };

    private static void Run(Scene scene, int minutes)
    {
        Console.WriteLine("minutes  viplive_mm  kinematics_mm");
        using var tracker = new LiveTracker(scene.Session, TrackingMethod.Default, BackgroundWork.Inline);
        var kinematics = Kinematics(scene);
        double Error(Pose pose, double seconds) => 1000 * Scored.Average(joint =>
            (pose.Position(joint) - scene.TruePose(0, seconds).Position(joint)).Length);

        List<(double Ours, double Kinematics)> block = [];
        var blockCount = 0;
        foreach (var (index, pose) in SceneTracking.Track(scene, tracker, 60 * minutes + HoldSeconds + 1).Index())
        {
            var seconds = pose.TimeSeconds;
            if (index % ScoredEvery == 0 && seconds > HoldSeconds)
                block.Add((Error(pose.Pose, seconds), Error(kinematics(seconds), seconds)));

            if (seconds < HoldSeconds + BlockSeconds * (blockCount + 1))
                continue;

            Console.WriteLine($"{++blockCount * BlockSeconds / 60,7} {block.Average(errors => errors.Ours),11:0.0} "
                + $"{block.Average(errors => errors.Kinematics),14:0.0}");
            block.Clear();
        }
    }

    /// <summary>
    /// The pose by time, which must rise. The reset takes the calibration pose at its word. It is granted the true
    /// headings at that moment, the true lengths, and the true head.
    /// </summary>
    private static Func<double, Pose> Kinematics(Scene scene)
    {
        var imus = scene.Session.Imus;
        var body = scene.Subjects[0].Motion.Proportions;
        var headings = scene.TrueCalibration(ResetSeconds).Imus.Select(imu => imu!.HeadingRadians).ToArray();
        var turns = new Rotation[imus.Count];
        Action<double>[] feeds =
        [
            .. imus.Select((_, imu) => SceneTracking.Feed(
                scene.ImuSamples(imu),
                sample => turns[imu] = Rotation.AboutY(headings[imu]) * Rotation.YUpFromZUp * sample.ZUpFromSensor)),
        ];
        Array.ForEach(feeds, feed => feed(ResetSeconds));
        Rotation[] atReset = [.. turns];
        return seconds =>
        {
            Array.ForEach(feeds, feed => feed(seconds));
            var truth = scene.TruePose(0, seconds);
            var bones = new Rotation[Skeleton.JointCount];
            foreach (var joint in Skeleton.Joints)
            {
                var imu = imus.Select(each => each.Segment.Bone()).ToList()
                    .IndexOf(joint == Joint.Spine2 ? Joint.Spine3 : joint);
                bones[(int)joint] = imu >= 0 ? turns[imu] * atReset[imu].Inverse() : bones[(int)joint.Parent()];
            }

            bones[(int)Joint.Neck] = truth.WorldFrom(Joint.Neck);
            var head = Pose.FromWorldRotations(body, default, bones).Position(Joint.Head);
            return Pose.FromWorldRotations(body, truth.Position(Joint.Head) - head, bones);
        };
    }
}
