using System.Globalization;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

public sealed class NamedColumnsTests : ImportTest
{
    // In each row, {0} is seconds, {1} milliseconds, {2} microseconds and {3} Unix nanoseconds. The sensor has its y
    // up.
    [Theory]
    [InlineData(
        "timestamp,AccX (g),AccY (g),AccZ (g),GyroX (deg/s),GyroY (deg/s),GyroZ (deg/s)", "{1},0,1,0,0,57.29578,0")]
    [InlineData("time,ax,ay,az,gx,gy,gz", "{2},0,1000,0,0,57.29578,0")]
    [InlineData("#timestamp [ns],w_x [rad s^-1],w_y [rad s^-1],w_z [rad s^-1],a_x,a_y,a_z", "{3},0,1,0,0,9.81,0")]
    [InlineData("t  acc_x  acc_y  acc_z  gyr_x  gyr_y  gyr_z", "  {0}   0.0  9.81   0.0   0.0   1.0   0.0")]
    [InlineData("A title\nDate Time;Roll;Pitch;Yaw;Accel X;Accel Y;Accel Z;Note",
        "01.02.2026 13:00:0{0};90,0;0;90;0;9,81;0;ok")]
    [InlineData("millis\tq0\tq1\tq2\tq3\tbattery", "{1}\t.5\t.5\t.5\t.5\t90")]
    [InlineData("Time (s),Gyroscope X (rad/s),Gyroscope Y (rad/s),Gyroscope Z (rad/s),aX,aY,aZ", "{0},0,1,0,0,1,0")]
    public void The_columns_and_units_that_init_proposes_read_the_table(string header, string row)
    {
        Source("pelvis.csv", [header, .. Rows(row)]);
        var samples = Assert.Single(ReadDraft().ImuSamples);
        Assert.Equal(40, samples.Length);
        Assert.Equal(0.78, samples[^1].TimeSeconds, 1e-6);
        Near.Equal(Vector3D.UnitZ, samples[9].ZUpFromSensor * Vector3D.UnitY, 1e-3);
        Assert.Equal(header.Contains("battery", StringComparison.Ordinal), samples[9].SpecificForce is null);
        Near.Equal(new(0, 9.81, 0), samples[9].SpecificForce ?? new(0, 9.81, 0));
        Near.Equal(Vector3D.UnitY, samples[9].Raw?.AngularVelocity ?? Vector3D.UnitY, 1e-6);
    }

    [Theory]
    [InlineData("time,chest_qw,chest_qx,chest_qy,chest_qz,hipsQw,hipsQx,hipsQy,hipsQz", "{0},1,0,0,0,0,1,0,0")]
    [InlineData("micros,sensor,w,x,y,z", "{2},chest,1,0,0,0\n{2},hips,0,1,0,0")]
    public void Sensors_side_by_side_or_row_by_row_are_told_apart(string header, string row)
    {
        Source("all.csv", [header, .. Rows(row)]);
        var take = ReadDraft();
        Assert.Equal([Segment.Chest, Segment.Pelvis], take.Session.Imus.Select(imu => imu.Segment));
        Assert.Equal(
            [(40, 1.0), (40, 0.0)], take.ImuSamples.Select(samples => (samples.Length, samples[^1].ZUpFromSensor.W)));
    }

    [Fact]
    public void Counts_leave_the_gyroscopes_range_and_the_rate_to_the_user()
    {
        Source("pelvis.csv", ["ax,ay,az,gx,gy,gz", .. Rows("0,16384,0,0,131,0")]);
        var take = ReadDraft(
            text => text.Replace("velocity = \"?\"", "velocity = 131").Replace("rate_hz = \"?\"", "rate_hz = 50"));
        Assert.Equal((HeadingKind.Free, 0.78), (take.Session.Imus[0].Heading, take.ImuSamples[0][^1].TimeSeconds));
        Near.Equal(new(0, 9.81, 0), take.ImuSamples[0][0].SpecificForce!.Value);
        Near.Equal(new(0, ColumnUnits.Degree, 0), take.ImuSamples[0][0].Raw!.AngularVelocity);
    }

    [Theory]
    [InlineData("{1},7,.5,.5,.5,.5")]
    [InlineData("{1} 7 0,5 0,5 0,5 0,5")]
    [InlineData("{1}; 7; 0,5; 0,5; 0,5; 0,5; more")]
    public void A_table_without_a_header_is_read_by_place(string row)
    {
        var file = Source("log.txt", ["Starting 1 2 3", .. Rows(row)]);
        Assert.Contains("name its columns", new FolderSurvey(Folder.Root).PassedOver["log.txt"]);
        var samples =
            ReadImus($"{file}\ncolumns = ['time', '-', 'qx', 'qy', 'qz', 'qw']\nunits.time = 'ms'").ImuSamples[0];
        Assert.Equal(
            Enumerable.Range(0, 40).Select(step => new ImuSample(step / 50.0, new(0.5, 0.5, 0.5, 0.5), null)), samples);
    }

    [Theory]
    [InlineData("columns = ['time', 'qw', 'qx', 'qy']", 10, "lacks qz")]
    [InlineData("columns = ['time', 'ax', 'ay', 'az']", 10, "no orientation")]
    [InlineData("columns = ['time', 'time']", 10, "twice")]
    [InlineData("columns = { time = 't', roll = 'a', pitch = 'b', yaw = 'A' }", 10, "twice")]
    [InlineData("columns = { time = 't', roll = 'a', pitch = 'b', yaw = 'd' }", 1, "\"d\" is missing")]
    [InlineData("columns = ['time', '-', 'roll', 'pitch', 'yaw']", 2, "yaw in cell 5")]
    [InlineData("units.time = 'ms'", 10, "without columns")]
    public void Columns_that_cannot_serve_are_refused(string keys, int line, string words) =>
        Refusal.At(line, words, () => ReadImus($"{Source("a.csv", ["t,a,b,c", .. Rows("{0},1,2,3")])}\n{keys}"));

    /// <summary>Neither the files nor the values here ever change.</summary>
    [Fact]
    public void The_columns_and_units_of_a_stored_session_mean_what_they_meant()
    {
        var take = TakeReader.Read(SessionFile.Load(SharedData.Released("0.2.0/columns.toml")));
        Assert.All(take.ImuSamples, samples =>
            Assert.Equal((0.02, new Vector3D(0, 0, 9.81)), (samples[1].TimeSeconds, samples[1].SpecificForce)));
        Near.Equal(Rotation.AboutZ(0.5), take.ImuSamples[0][1].ZUpFromSensor);
        Near.Equal(new(0, 0, double.DegreesToRadians(2)), take.ImuSamples[1][1].Raw!.AngularVelocity);
    }

    [Fact]
    public void Trackers_and_results_are_not_taken_for_IMUs()
    {
        Source("headset.csv", ["time,x,y,z,qw,qx,qy,qz", .. Rows("{0},0,1.6,0,1,0,0,0")]);
        var pose = string.Concat(Skeleton.Joints.Select(_ => ",0,0,0,1,0,0,0"));
        Source("refined/anna.csv", [string.Join(',', ResultColumns.Poses), .. Rows("{0}" + pose)]);
        var survey = new FolderSurvey(Folder.Root);
        Assert.Empty(survey.Sensors);
        Assert.Contains("[[trackers]]", survey.PassedOver["headset.csv"]);
    }

    private static IEnumerable<string> Rows(string row) => Enumerable.Range(0, 40).Select(step => string.Format(
        CultureInfo.InvariantCulture, row, step / 50.0, 20 * step, (uint)(20_000 * (step - 3)),
        Invariant($"{1_767_268_800_000 + 20 * step}000000")));

    private Take ReadDraft(Func<string, string>? fill = null)
    {
        var text = SessionDraft.Make(
            Folder.Root, question => question.StartsWith("How", StringComparison.Ordinal) ? "1.7" : null).Text
            .Replace("start_s = \"?\"", "start_s = 0")
            .Replace("end_s = \"?\"", "end_s = 0.5");
        return TakeReader.Read(SessionFile.Parse(fill?.Invoke(text) ?? text, Folder.Locate("session.toml")));
    }
}
