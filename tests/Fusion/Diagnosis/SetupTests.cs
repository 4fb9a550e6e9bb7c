using VipLive.Body;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class SetupTests
{
    private const double Seconds = 11;
    private const double MendedSeconds = 9;

    private static readonly Scene Walker = Scenes.Of(Rigs.Ten);
    private static readonly Lazy<Take> Clean = new(() => Walker.ToTake(Seconds));
    private static readonly Lazy<double> CleanLiveMillimeters = new(() => Error(Solved.Live(Clean.Value)));
    private static readonly Lazy<double> CleanRefinedMillimeters = new(() => Error(Solved.Refined(Clean.Value)));

    public static MatrixTheoryData<string, bool> Mistakes() =>
        new(
            ["are swapped", "The forward of", "was found from the motion", "The clock of", "pose was not the one"],
            [false, true]);

    [Theory]
    [MemberData(nameof(Mistakes))]
    [Trait("Length", "Long")]
    public void AMistakeIsNamedAndMended(string note, bool isLive)
    {
        var solved = Solved.Of(Mistaken(note), isLive);

        Assert.Contains(solved.Notes, each => each.Contains(note, StringComparison.Ordinal));
        Assert.InRange(Error(solved), 0, 1.25 * (isLive ? CleanLiveMillimeters : CleanRefinedMillimeters).Value + 5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASoundSetUpIsLeftAlone(bool isLive) => Assert.Empty(Solved.Of(Clean.Value, isLive).Notes);

    [Fact]
    public void WithoutRepairsAMistakeMakesTheVerdictBad()
    {
        var take = Mistaken("are swapped");

        var refinement = TakeRefiner.Refine(
            take,
            EstimatorOptions.Of(TrackingMethod.Default, repairs: false),
            null,
            TestContext.Current.CancellationToken);

        Assert.Equal(Verdict.Bad, refinement.Assessment.Verdict);
        Assert.Contains("are swapped", refinement.Assessment.Findings[0].Message, StringComparison.Ordinal);
        Assert.Equal(take.Session.Imus, refinement.Mended!.Imus);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void ALiveRepairKeepsTheStreamsWholeAndSavesNoCalibration()
    {
        var take = Mistaken("are swapped");
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);

        var ticks = TakeTracker.Run(take, tracker).ToList();

        Assert.Equal(
            ticks.SelectMany(tick => tick.Newest, (_, pose) => pose.TimeSeconds),
            ticks.SelectMany(tick => tick.Smoothed, (_, pose) => pose.TimeSeconds));
        Assert.Single(ticks.SelectMany(tick => tick.Calibrations));
        var status = tracker.Status();
        Assert.Equal((1, false), (status.Subjects[0].CalibrationCount, status.FitsSession));
        Assert.Contains("are swapped", status.Subjects[0].Message, StringComparison.Ordinal);
        Assert.Null(tracker.CalibrationInForce());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Trait("Length", "Long")]
    public void AMirroredCameraIsNamedAndUsed(bool isLive)
    {
        var take = Scenes.Of(Rigs.Six).Filmed().ToTake(12);
        var mirror = new PictureSetup(IsMirrored: true);

        var solved = Solved.Of(
            take with
            {
                KeypointFrames =
                [
                    Array.ConvertAll(take.KeypointFrames[0], picture => mirror.Apply(picture, take.Session.Cameras[0])),
                ],
            },
            isLive);

        Assert.Contains("are mirrored", Assert.Single(solved.Notes), StringComparison.Ordinal);
        Assert.NotEmpty(solved.Assignments);
    }

    private static double Error(Solved solved) => solved.Score(Walker, MendedSeconds).MpjpeMillimeters;

    private static Take Mistaken(string note)
    {
        var take = Clean.Value;
        var session = take.Session;
        Take With(Func<ImuSettings, ImuSettings> change) =>
            take with { Session = session with { Imus = [.. session.Imus.Select(change)] } };
        return note switch
        {
            "are swapped" => With(imu => imu with
            {
                Segment = imu.Segment switch
                {
                    Segment.LeftThigh => Segment.LeftShank,
                    Segment.LeftShank => Segment.LeftThigh,
                    var other => other,
                },
            }),
            "The forward of" => With(imu => imu with { Forward = -imu.Forward }),
            "was found from the motion" => With(imu => imu with { Forward = null }),
            "The clock of" => take.WithSamples((imu, sample) => session.Imus[imu].Segment == Segment.RightShank
                ? sample with { TimeSeconds = sample.TimeSeconds - 0.3 }
                : sample),
            _ => take with
            {
                Session = session with { Calibration = session.Calibration with { Pose = CalibrationPose.NPose } },
            },
        };
    }
}
