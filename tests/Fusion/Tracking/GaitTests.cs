using System.Globalization;
using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>The figures of a gait report, from sensors to summary.</summary>
public sealed class GaitTests
{
    [Fact]
    public void RealStepsAreAsLongAsViconsAndStandingIsZero()
    {
        var take = TakeReader.Read(SessionFile.Load(SharedData.Locate("takes/gait/7-imus.toml")));
        var refinement = Refine(take);

        // Vicon's straight steps, from ankle to ankle with the foot flat.
        var summary = SubjectSummary.Of(take, refinement, 0);
        Assert.Equal(0.78, summary["step_length_left_m"].Value!.Value, 0.04);
        Assert.Equal(0.72, summary["step_length_right_m"].Value!.Value, 0.04);

        using var folder = new ScratchFolder();
        using (var output = new StagedFolder(folder.Root))
        {
            new ResultWriter(output, "refined", take.Session)
                .Write(take, refinement, TestContext.Current.CancellationToken);
            output.Commit();
        }

        var lines = File.ReadAllLines(folder.Locate("refined/angles/a.csv"));
        var standing =
            lines[0].Split(',').Zip(lines.First(line => line.StartsWith("8.0", StringComparison.Ordinal)).Split(','))
            .Where(cell => ((string[])["hip", "knee", "ankle", "tilt", "obliquity"]).Any(cell.First.Contains))
            .ToList();
        Assert.Equal(20, standing.Count);
        Assert.All(standing, cell => Assert.Equal(0, double.Parse(cell.Second, CultureInfo.InvariantCulture), 1.0));
    }

    /// <summary>The simulated foot has no toes to roll over, so its contacts read 20 to 40 ms long.</summary>
    [Theory]
    [InlineData(3, 0.36, 0.24, 0.24, 12)]
    [InlineData(4, 0.33, 0.18, 0.22, -10)]
    public void ContactsAndFlightsOfARunSurviveNoisySensors(
        double metersPerSecond, double stepSeconds, double leftSeconds, double rightSeconds, double toesUpDegrees)
    {
        var run = new StraightRun(metersPerSecond, stepSeconds, leftSeconds, rightSeconds, toesUpDegrees);
        var scene = Scenes.Of(Rigs.Seven, new() { RateHz = 100 }, run) with { RateHz = 60 };
        var take = scene.ToTake(StraightRun.SteadySeconds + 4);

        var summary = SubjectSummary.Of(take, Refine(take), 0);

        (string Column, double Value)[] known =
        [
            ("contact_time_left_s", leftSeconds),
            ("contact_time_right_s", rightSeconds),
            ("flight_time_left_s", stepSeconds - rightSeconds),
            ("flight_time_right_s", stepSeconds - leftSeconds),
        ];
        foreach (var (column, value) in known)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"{column} {value:F3}: {summary[column]}");
            Assert.InRange(summary[column].Uncertainty!.Value, Math.Abs(summary[column].Value!.Value - value), 0.045);
        }

        Assert.Equal(leftSeconds != rightSeconds, summary["contact_time_asymmetry_pct"].ExceedsUncertainty);
        Assert.Equal(60 / stepSeconds, summary["cadence_per_min"].Value!.Value, 1.0);
        Assert.Null(summary["double_support_pct"].Value);
        Assert.Equal(0, summary["jumps"].Value);
    }

    private static Refinement Refine(Take take) =>
        TakeRefiner.Refine(take, TrackingMethod.Default, progress: null, TestContext.Current.CancellationToken);
}
