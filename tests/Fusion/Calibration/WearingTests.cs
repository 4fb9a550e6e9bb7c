using VipLive.Body;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Calibration;

[Trait("Length", "Long")]
public class WearingTests
{
    private static readonly EstimatorOptions Options = TrackingMethod.Default;
    private static readonly TimeRange[] Walks = [new(3, 8), new(8, 13)];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Trials_without_a_pose_are_solved_about_as_well_as_one_take_that_has_it(bool isFree)
    {
        var scene = SceneOf(isFree ? HeadingKind.Free : HeadingKind.Magnetic);
        var whole = scene.ToTake(13);

        // Sensors without a north start each recording from another zero.
        var trials =
            Walks.Select((times, trial) => Turned(Cut(whole, times), imu => isFree ? 1 + imu + 2 * trial : 0)).ToList();
        var calibrator = new WearingCalibrator(Cut(whole, new(0, 2)), trials.Count, Options);
        trials.ForEach(calibrator.Add);
        var wearing = calibrator.Solve(CancellationToken.None);
        var (take, misfits) = wearing.CarryOver(trials[1] with { Session = wearing.Calibrate(trials[1].Session) });

        Assert.Empty(misfits);
        var knee = wearing.Posture.ParentFrom(Joint.LeftKnee);
        Assert.InRange(double.RadiansToDegrees(knee.AngleTo(scene.TruePose(0, 1).ParentFrom(Joint.LeftKnee))), 0, 12);
        Assert.InRange(
            ErrorDegrees(scene, take, wearing.Holding(Options)), 0, ErrorDegrees(scene, whole, Options) + 1.5);
    }

    [Fact]
    public void A_sensor_that_was_put_on_again_is_named()
    {
        var whole = SceneOf(HeadingKind.Magnetic).ToTake(8);
        Rotation?[] standing = [.. whole.ImuSamples.Select(samples => samples[60].ZUpFromSensor)];
        var walk = Cut(whole, Walks[0]);
        Take Restrapped(Rotation turn)
        {
            var inSensor = standing[1]!.Value.Inverse() * turn * standing[1]!.Value;
            var samples = walk.ImuSamples.ToArray();
            samples[1] =
                Array.ConvertAll(samples[1], sample => sample with { ZUpFromSensor = sample.ZUpFromSensor * inSensor });
            return walk with { ImuSamples = samples };
        }

        Assert.Empty(Carryover.Of(walk, standing).Misfits);
        Assert.Contains(
            "a-left_thigh faces", Assert.Single(Carryover.Of(Restrapped(Rotation.AboutZ(1.5)), standing).Misfits));
        Assert.Contains(
            "a-left_thigh always leans", Assert.Single(Carryover.Of(Restrapped(Rotation.AboutX(3)), standing).Misfits));
    }

    private static Scene SceneOf(HeadingKind heading) => new()
    {
        RateHz = 30,
        Held = null,
        Subjects = [new("a", new Performer(), Rigs.Seven) { Imus = new() { Heading = heading } }],
    };

    private static Take Cut(Take take, TimeRange times) =>
        take with { ImuSamples = [.. take.ImuSamples.Select(samples => samples.During(times).ToArray())] };

    private static Take Turned(Take take, Func<int, double> radians) => take with
    {
        ImuSamples = [.. take.ImuSamples.Select(
            (samples, imu) => Array.ConvertAll(samples, sample => NorthDiagnosis.Turn(sample, radians(imu))))],
    };

    /// <summary>The mean error of the measured bones against the pelvis, in the second walk.</summary>
    private static double ErrorDegrees(Scene scene, Take take, EstimatorOptions options)
    {
        static Rotation Relative(Pose pose, Segment segment) =>
            pose.WorldFrom(Joint.Pelvis).Inverse() * pose.WorldFrom(segment.Bone());
        return double.RadiansToDegrees((
            from solved in TakeRefiner.Refine(take, options, null, CancellationToken.None).Poses[0]
            where Walks[1].Contains(solved.TimeSeconds)
            from segment in Rigs.Seven.Skip(1)
            select Relative(solved.Pose, segment).AngleTo(Relative(scene.TruePose(0, solved.TimeSeconds), segment)))
                .Average());
    }
}
