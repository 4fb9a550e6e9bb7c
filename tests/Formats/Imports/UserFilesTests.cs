using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

/// <summary>Real recordings, read as <c>init</c> finds them.</summary>
public class UserFilesTests
{
    [Theory]
    [InlineData("mt-manager-tab", 8, 25.04)]
    [InlineData("mt-manager-comma", 7, 25.02)]
    [InlineData("mt-manager-semicolon", 17, 20.87)]
    [InlineData("dot-streamed", 5, 6.37)]
    [InlineData("dot-recorded", 1, 16.27)]
    public void Every_sensor_imports_with_gravity_upright(string set, int count, double seconds)
    {
        var survey = Survey(set);
        Assert.Equal((count, 0), (survey.Sensors.Count, survey.Notes.Count));
        Assert.Equal(seconds, survey.Sensors.Max(sensor => sensor.Samples[^1].TimeSeconds), 0.01);
        foreach (var sensor in survey.Sensors)
        {
            var atRest = sensor.Samples[1..21]
                .Aggregate(Vector3D.Zero, (sum, sample) => sum + sample.ZUpFromSensor * sample.SpecificForce!.Value);
            Near.Equal(new(0, 0, 9.81), atRest / 20, 0.35);
        }
    }

    [Fact]
    public void The_originals_of_the_gait_take_give_its_samples()
    {
        var imported = Survey("mt-manager-comma").Sensors;
        foreach (var expected in TakeReader.Read(SessionFile.Load(SharedData.Locate("takes/gait/7-imus.toml"))).ImuSamples)
            AssertSame(expected, imported, 3e-4);
    }

    [Fact]
    public void OpenSim_made_the_same_orientations_from_the_matrices()
    {
        var quaternions = Survey("opensense-sto").Sensors;
        var matrices = Survey("mt-manager-tab").Sensors;
        Assert.Equal(8, quaternions.Count);
        foreach (var sensor in quaternions)
            AssertSame(sensor.Samples, matrices, 1e-5);
    }

    [Fact]
    public void Streamed_DOTs_keep_their_offsets_and_their_gaps()
    {
        var sensors = Survey("dot-streamed").Sensors;
        Assert.Equal([2, 1, 1, 2, 0], sensors.Select(sensor => Math.Round(60 * sensor.Samples[0].TimeSeconds)));
        var lossy = SourceStatistics.Measure(sensors[0].Samples.Select(sample => sample.TimeSeconds))!;
        Assert.Equal((60, 0.45), (Math.Round(lossy.RateHz), Math.Round(lossy.LossShare, 2)));
    }

    private static FolderSurvey Survey(string set) => new(SharedData.Locate($"data/user-files/{set}"));

    private static void AssertSame(ImuSample[] expected, List<FoundSensor> candidates, double toleranceRadians)
    {
        var actual = candidates.MinBy(sensor => sensor.Samples[0].ZUpFromSensor.AngleTo(expected[0].ZUpFromSensor))!.Samples;
        Assert.True(actual.Length >= expected.Length);
        foreach (var (wanted, found) in expected.Zip(actual))
        {
            Assert.Equal(wanted.TimeSeconds, found.TimeSeconds, 1e-6);
            Near.Equal(wanted.ZUpFromSensor, found.ZUpFromSensor, toleranceRadians);
            if (wanted.SpecificForce is { } force)
                Near.Equal(force, found.SpecificForce!.Value, 0.01);
        }
    }
}
