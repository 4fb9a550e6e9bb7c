using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

/// <summary>
/// The ways in which the files of phones, WitMotion's software and MVN differ between versions and systems.
/// </summary>
public sealed class PhoneAndAppTests : ImportTest
{
    // Roll 90, then yaw 90 degrees, which has the sensor's y up.
    private static readonly Rotation Turned = new(0.5, 0.5, 0.5, 0.5);
    private static readonly Vector3D Resting = new(0, 9.81, 0);

    [Theory]
    [InlineData("ios", -1, true)]
    [InlineData("ios", -1, false)]
    [InlineData("android", 1, true)]
    [InlineData("android", 1, false)]
    public void Sensor_Logger_has_gravity_up_on_either_system(string platform, int sign, bool hasOrientation)
    {
        WriteLogger("hips", 0, platform, sign, hasOrientation);
        var survey = new FolderSurvey(Folder.Root);
        var sensor = Assert.Single(survey.Sensors);
        Assert.Equal((Segment.Pelvis, !hasOrientation), (sensor.Segment, sensor.LacksNorth));
        Near.Equal(Resting, sensor.Samples[5].SpecificForce!.Value);
        Near.Equal(Vector3D.UnitZ, sensor.Samples[5].ZUpFromSensor * Vector3D.UnitY, 1e-3);
        Assert.DoesNotContain("hips/Gravity.csv", survey.PassedOver.Keys);
    }

    [Fact]
    public void Phones_that_were_started_and_stopped_in_turn_keep_their_offset()
    {
        WriteLogger("chest", 0, "android", 1, hasOrientation: true);
        WriteLogger("hips", 5, "ios", -1, hasOrientation: true);
        Assert.Equal([0, 5], new FolderSurvey(Folder.Root).Sensors.Select(sensor => sensor.Samples[0].TimeSeconds));
    }

    [Theory]
    [InlineData("Acceleration x (m/s^2)", "Orientation", "w,x,y,z,Direct (°),Yaw (°),Pitch (°),Roll (°)",
        ".5,.5,.5,.5,120,90,0,90")]
    [InlineData("X (m/s^2)", "Gyroscope", "X (rad/s),Y (rad/s),Z (rad/s)", "0,0,0")]
    public void A_phyphox_export_is_one_sensor_that_starts_when_it_says(
        string first, string name, string header, string row)
    {
        foreach (var (place, start) in new[] { ("chest", "1.7672688E9"), ("hips", "1.7672688015E9") })
        {
            var axes =
                string.Join(',', "xyz".Select(axis => first.Replace("x ", $"{axis} ").Replace("X ", $"{axis} ")));
            Source($"{place}/Accelerometer.csv",
                [$"\"Time (s)\",{axes}", .. Steps(step => Invariant($"{step / 50.0:E3},0,9.81,0"))]);
            Source($"{place}/{name}.csv",
                [$"\"Time (s)\",{header}", .. Steps(step => Invariant($"{step / 50.0:E3},{row}"))]);
            Source($"{place}/meta/time.csv", "\"event\",\"experiment time\",\"system time\"", $"\"START\",0,{start}");
        }

        var survey = new FolderSurvey(Folder.Root);
        Assert.Equal([0, 1.5], survey.Sensors.Select(sensor => sensor.Samples[0].TimeSeconds));
        var sample = survey.Sensors[0].Samples[5];
        Near.Equal(Vector3D.UnitZ * 9.81, sample.ZUpFromSensor * sample.SpecificForce!.Value, 0.01);
        Assert.Equal((0, 0), (survey.Notes.Count, survey.PassedOver.Count));
    }

    [Theory]
    [InlineData("Yaw (°),Pitch (°),Roll (°)", 9, false, "the motion shows")]
    [InlineData("Yaw (°),Pitch (°),Roll (°)", 0, true, null)]
    [InlineData("Roll (°),Pitch (°),Yaw (°)", 9, false, "nothing shows")]
    public void The_turn_about_the_vertical_is_found_under_either_name(
        string header, int degreesPerRow, bool hasMeta, string? note)
    {
        if (hasMeta)
            Source("meta/device.csv", "property,value");
        var take = ReadImus(Source("Orientation.csv",
            [$"Time (s),{header}", .. Steps(step => Invariant($"{step / 10.0},10,20,{degreesPerRow * step}"))]));
        var radians = new Vector3D(10, 20, 7 * degreesPerRow) * ColumnUnits.Degree;
        Near.Equal(Rotation.FromRollPitchYaw(radians), take.ImuSamples[0][7].ZUpFromSensor);
        Assert.Equal(
            note is null ? [] : [true], take.Notes.Select(text => text.Contains(note!, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("time\tDeviceName\tChipTime()\tAccX(g)\tAccY(g)\tAccZ(g)\tAngleX(°)\tAngleY(°)\tAngleZ(°)\tQ0()",
        "2026-1-1 9:5:0:{0}\t{2}\tnull\t0\t1,000\t0\t90\t0\t90\tnull")]
    [InlineData(
        "Time,Device name,Chip Time(),Acceleration X(g),Acceleration Y(g),Acceleration Z(g),"
            + "Angle X(°),Angle Y(°),Angle Z(°)",
        " 16:44:16.500,{2}, 2015-1-1 0:0:7.{1},0,1,0,90,0,90,")]
    [InlineData("时间\t设备名称\t加速度X(g)\t加速度Y(g)\t加速度Z(g)\t角度X(°)\t角度Y(°)\t角度Z(°)", "10:49:57.{1}\t{2}\t0\t1\t0\t90\t0\t90")]
    public void WitMotions_tables_give_each_device_its_samples(string header, string row)
    {
        var rows =
            Steps(step => row.Replace("{0}", Invariant($"{20 * step}")).Replace("{1}", Invariant($"{20 * step:000}")))
            .SelectMany(line => new[] { line.Replace("{2}", "one"), line.Replace("{2}", "two") });
        var samples = ReadImus($"{Source("data.txt", [header, .. rows])}\nsensor = 'two'").ImuSamples[0];
        Assert.Equal(Enumerable.Range(0, 40).Select(step => step / 50.0), samples.Select(sample => sample.TimeSeconds));
        Near.Equal(Turned, samples[9].ZUpFromSensor);
        Near.Equal(Resting, samples[9].SpecificForce!.Value);
    }

    [Fact]
    public void Samples_that_reached_WitMotions_app_in_bursts_are_spread_out()
    {
        var rows = Steps(step => Invariant($"12:00:00.{40 * (step / 4 + 1):000},one,0,1,0,90,0,90"));
        var take = ReadImus(
            Source("data.csv", ["time,DeviceName,AccX(g),AccY(g),AccZ(g),AngleX(°),AngleY(°),AngleZ(°)", .. rows]));
        Assert.Equal(40, take.ImuSamples[0].Length);
        Assert.All(take.ImuSamples[0].Index(), row => Assert.Equal(row.Index / 100.0, row.Item.TimeSeconds, 0.006));
    }

    [Fact]
    public void An_old_or_cut_MVNX_file_gives_what_it_has_and_one_without_sensors_is_refused()
    {
        const string Start =
            "<mvnx version='3'><subject frameRate='240'><sensors><sensor label='T8'/></sensors><frames>";
        const string Values =
            "<sensorAcceleration>0 9.81 0</sensorAcceleration><sensorOrientation>.5 .5 .5 .5</sensorOrientation>";
        var text = Start + string.Concat(
            Steps(step => Invariant($"<frame time='{1000 * step / 240}' type='normal'>{Values}</frame>")));
        Folder.Write("a.mvnx", text[..^30]);
        var survey = new FolderSurvey(Folder.Root);
        var sensor = Assert.Single(survey.Sensors);
        Assert.Equal((Segment.Chest, 39), (sensor.Segment, sensor.Samples.Length));
        Assert.Equal(new(7 / 240.0, Turned, Resting), sensor.Samples[7]);
        Assert.Contains("breaks off", Assert.Single(survey.Notes));
        Refusal.At(0, "Sensor Orientation", () =>
            ReadImus(Source("b.mvnx", text.Replace(Values, ""), "</frames></subject></mvnx>")));
    }

    private static IEnumerable<string> Steps(Func<int, string> row) => Enumerable.Range(0, 40).Select(row);

    private void WriteLogger(string place, int lateSeconds, string platform, int sign, bool hasOrientation)
    {
        void Table(string name, string header, string row) => Source($"{place}/{name}.csv", [
            $"time,seconds_elapsed,{header}",
            .. Steps(
                step => Invariant($"{1_767_268_800_000 + 1000 * lateSeconds + 20 * step}000000,{step / 50.0},{row}"))]);
        if (hasOrientation)
            Table("Orientation", "qz,qy,qx,qw,roll,pitch,yaw", ".5,.5,.5,.5,1,2,3");
        Table("Gyroscope", "z,y,x", "0,0,0");
        Table("Accelerometer", "z,y,x", Invariant($"0,{sign * 0.81},0"));
        Table("Gravity", "z,y,x", Invariant($"0,{sign * 9},0"));
        Source($"{place}/Metadata.csv", "version,platform,standardisation", $"3,{platform},false");
    }
}
