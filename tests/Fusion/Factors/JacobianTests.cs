using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Body.Segment;

namespace VipLive.Fusion.Tests;

public sealed class JacobianTests
{
    private const double StepSeconds = 1.0 / 30;

    public static TheoryData<string> EveryFactor() =>
        [.. typeof(IFactor).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IFactor)))
            .Select(type => type.Name)];

    [Theory]
    [MemberData(nameof(EveryFactor))]
    public void AFactorsJacobianMatchesCentralDifferences(string name)
    {
        var window = BusyWindow();
        var factor = window.Factors.FirstOrDefault(each => each.GetType().Name == name);

        Assert.True(factor is not null, $"No module has {name}.");
        JacobianAssert.MatchesCentralDifferences(factor, window);
    }

    [Fact]
    public void TheAssertionNamesTheBlockThatDisagrees()
    {
        var failure = Assert.ThrowsAny<Exception>(
            () => JacobianAssert.MatchesCentralDifferences(new WrongSign(), BusyWindow()));

        Assert.StartsWith(
            "frame 1, subject 0, position:", Assert.Single(failure.Message.Split('\n')[1..]), StringComparison.Ordinal);
    }

    /// <summary>
    /// Two people and both kinds of camera, with everything that a frame can hold, and no variable at its optimum or at
    /// zero.
    /// </summary>
    private static Window BusyWindow()
    {
        var scene = new Scene
        {
            Subjects =
            [
                new(
                    "a",
                    new Performer(new() { StageCenter = new(-1, 0, 0) }),
                    [Pelvis, LeftHand, LeftThigh, RightFoot])
                {
                    Tracked = [Head, RightHand],
                },
                new(
                    "b",
                    new Performer(new() { Seed = 1, StageCenter = new(1.5, 0, 0) }),
                    [Head, RightUpperArm, RightForearm]),
            ],
            Cameras =
            [
                new() { Position = new(0, 1.4, 6), Layout = KeypointLayout.BlazePose33, MissedFraction = 0 },
                new()
                {
                    Id = "phone",
                    Position = new(0, 1.4, 6),
                    Motion = CameraMotion.Handheld,
                    Imu = new(),
                    MissedFraction = 0,
                },
            ],
        };
        var known = new KnownScene(scene, 5);
        var random = new Random(1);
        var chain = known.Chain;
        var constants = known.Constants;
        for (var constant = 0; constant < constants.Values.Length; constant++)
            constants.Values[constant] += 0.02 * (random.NextDouble() - 0.5);
        constants.Decode();

        var window = known.Problem.CreateWindow(chain, StepSeconds, FrameUse.Calibration, BlockSystem.Reach);
        for (var index = 0; index < BlockSystem.Reach; index++)
        {
            var frame = window.Append(4.21 + index * StepSeconds, constants, known.Evidence);
            foreach (var body in chain.Bodies)
                frame.Bodies[body.Slot].CopyFrom(known.TrueState(body, frame.TimeSeconds));
            window.Move(
                index, [.. Enumerable.Range(0, chain.VariableCount).Select(_ => 0.8 * (random.NextDouble() - 0.5))]);
            frame.Bodies[0].Position -= new Vector3D(0, 0.6, 0);
            foreach (var person in chain.People)
            {
                frame.Contacts[person.Slot][..].Fill(0.8);
                frame.People[person.Slot].Hold = new(new(4, 5), Vector3D.UnitX, new double[Skeleton.JointCount]);
                frame.Expectations[person.Slot].Position = Vector3D.UnitZ;
            }
        }

        return window;
    }

    private sealed class WrongSign : IFactor
    {
        public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
        {
            sink.Begin(frames[0].Bodies[0].Position - frames[1].Bodies[0].Position, weight: 1);
            sink.Add(sink.Column(0, 0), Matrix3.Identity);
            sink.Add(sink.Column(1, 0), Matrix3.Identity);
            sink.End();
        }
    }
}
