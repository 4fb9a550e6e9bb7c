using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

public sealed class ImuFormatTests : ImportTest
{
    // Roll 90, then yaw 90 degrees: the sensor's x points along the world's y, and its y up.
    private static readonly Rotation Turned = new(0.5, 0.5, 0.5, 0.5);

    // What it reads when it speeds up by 2 m/s² along the world's y.
    private static readonly Vector3D Force = new(2, 9.81, 0);

    [Theory]
    [InlineData(
        "PacketCounter\tSampleTimeFine\tAcc_X\tAcc_Y\tAcc_Z\tQuat_q0\tQuat_q1\tQuat_q2\tQuat_q3",
        "{0}\t\t2\t9.81\t0\t0.5\t0.5\t0.5\t0.5")]
    [InlineData("ROLL;PITCH;YAW;packetcounter;Acc_X;Acc_Y;Acc_Z", "90,0;0;90;{0};2;9,81;0")]
    [InlineData("PacketCounter,Quat_q0,Quat_q1,Quat_q2,Quat_q3,Roll,Pitch,Yaw,FreeAcc_E,FreeAcc_N,FreeAcc_U", "{0},,,,,90,0,90,0,2,0")]
    [InlineData(
        "PacketCounter,Acc_X,Acc_Y,Acc_Z,Mat[1][1],Mat[2][1],Mat[3][1],Mat[1][2],Mat[2][2],Mat[3][2],Mat[1][3],Mat[2][3],Mat[3][3]",
        "{0},2,9.81,0,0,1,0,0,0,1,1,0,0")]
    [InlineData("PacketCounter,SampleTimeFine,Roll,Pitch,Yaw,FreeAcc_X,FreeAcc_Y,FreeAcc_Z", "1,{1},90,0,90,0,2,0")]
    [InlineData("// Coordinate system: NED\nPacketCounter,Roll,Pitch,Yaw,FreeAcc_X,FreeAcc_Y,FreeAcc_Z", "{0},-90,0,-90,0,-2,0")]
    [InlineData(
        "sep=,\n\nPacketCounter, SampleTimeFine, Quat_W, Quat_X, Quat_Y, Quat_Z, FreeAcc_X, FreeAcc_Y, FreeAcc_Z,",
        "1, {2}, .5, .5, .5, .5, 0, 2, 0,")]
    [InlineData("PacketCounter,SampleTimeFine,Euler_X,Euler_Y,Euler_Z,Acc_X,Acc_Y,Acc_Z", "1,{2},90,0,90,2,9.81,0")]
    public void Every_Xsens_table_gives_the_same_samples_across_a_wrap(string header, string row)
    {
        var rows = Enumerable.Range(-2, 5).Select(step => row
            .Replace("{0}", Invariant($"{(ushort)step}"))
            .Replace("{1}", Invariant($"{(uint)(200 * step)}"))
            .Replace("{2}", Invariant($"{(uint)(20_000 * step)}")));
        AssertKnown(ReadImus(Source("any.name", ["// Update Rate: 50.0Hz", header, .. rows])).ImuSamples[0], 0.02, 5);
    }

    [Theory]
    [InlineData("W,X,Y,Z", "0.5,0.5,0.5,0.5")]
    [InlineData("W Element,X Element,Y Element,Z Element", "0.5,0.5,0.5,0.5")]
    [InlineData("XX,XY,XZ,YX,YY,YZ,ZX,ZY,ZZ", "0,0,1,1,0,0,0,1,0")]
    [InlineData("Roll (deg),Pitch (deg),Yaw (deg)", "90,0,90")]
    public void An_xIMU3_takes_its_acceleration_from_between_the_inertial_rows(string header, string row)
    {
        var inertial = Enumerable.Range(0, 4).Select(step => Invariant($"{6_990_000 + 20_000 * step},0,{2 / 9.81 + (step % 2 - 0.5)},1,0"));
        Source(
            "hips/Inertial.csv",
            ["Timestamp (us),Gyroscope X (deg/s),Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g)", .. inertial]);
        var rows = Enumerable.Range(0, 3).Select(step => Invariant($"{7_000_000 + 20_000 * step},{row}"));
        AssertKnown(ReadImus(Source("hips/Quaternion.csv", [$"Timestamp (us),{header}", .. rows])).ImuSamples[0], 0.02, 3);
    }

    [Theory]
    [InlineData("0.5\t0.5\t0.5\t0.5\t2\t9.81\t0")]
    [InlineData("0.70710678119\t0\t0.70710678119\t0\t2\t9.81\t0\t1\t1\t1\t1\t1\t1")]
    public void TotalCapture_is_read_in_a_Z_up_or_a_Y_up_world(string values)
    {
        var resting = values.StartsWith("0.5", StringComparison.Ordinal) ? "1\t0\t0\t0\t0\t0\t9.81" : "1\t0\t0\t0\t0\t9.81\t0";
        var file = Source(
            "s1.sensors", ["2\t3", .. Enumerable.Range(1, 3).Select(frame => $"{frame}\nHead\t{resting}\nL_UpArm\t{values}")]);
        AssertKnown(ReadImus($"{file}\nsensor = 'l_uparm'").ImuSamples[0], 1 / 60.0, 3);
        Refusal.At(4, "several sensors: Head, L_UpArm", () => ReadImus(file));
        Refusal.At(4, "Did you mean \"L_UpArm\"?", () => ReadImus($"{file}\nsensor = 'L_UppArm'"));
    }

    [Theory]
    [InlineData("9.8125", 12)]
    [InlineData("9.8", 11)]
    [InlineData("9", 11)]
    public void A_TotalCapture_line_that_was_cut_within_its_last_number_is_skipped(string last, int sampleCount)
    {
        var frames = Enumerable.Range(1, 12).Select(frame => $"{frame}\nHead 1 0 0 0 0 0 {(frame < 12 ? "9.8125" : last)}");
        var take = ReadImus(Source("cut.sensors", frames));
        Assert.Equal(Enumerable.Repeat(9.8125, sampleCount), take.ImuSamples[0].Select(sample => sample.SpecificForce!.Value.Z));
        Assert.Equal(12 - sampleCount, take.Skipped.Sum(rows => rows.Count));
    }

    [Theory]
    [InlineData(864_000_000)]
    [InlineData(1L << 32)]
    public void MT_Manager_stamps_wrap_after_a_day_or_at_32_bits_within_a_file_and_between_two(long period)
    {
        string Stamped(string name, int first, int count) => Source(name, [
            "SampleTimeFine\tQuat_q0\tQuat_q1\tQuat_q2\tQuat_q3",
            .. Enumerable.Range(first, count).Select(step => Invariant($"{(period + 200 * step) % period}\t1\t0\t0\t0"))]);
        var take = ReadImus(Stamped("early.txt", -2, 5), Stamped("late.txt", 1, 2));
        Assert.Equal([0, 0.02, 0.04, 0.06, 0.08], take.ImuSamples[0].Select(sample => sample.TimeSeconds));
        Assert.Equal([0.06, 0.08], take.ImuSamples[1].Select(sample => sample.TimeSeconds));
        Assert.Empty(take.Notes);
    }

    [Fact]
    public void A_Y_up_world_is_turned_when_the_motion_shows_it_or_the_session_says_so()
    {
        var path = SharedData.Locate("data/user-files/opensense-sto/walking_orientations.sto");
        var original = ReadImus($"file = '{path}'\nsensor = 'pelvis_imu'", $"file = '{path}'\nsensor = 'torso_imu'");
        Assert.Empty(original.Notes);

        var pelvis = original.ImuSamples[0];
        var file = Source("turned.sto", ["DataType=Quaternion", "endheader", "time\tpelvis_imu", .. pelvis.Select(sample =>
            Rotation.YUpFromZUp * sample.ZUpFromSensor is var q ? Invariant($"{sample.TimeSeconds}\t{q.W},{q.X},{q.Y},{q.Z}") : "")]);
        Assert.Contains("Y-up", Assert.Single(ReadImus(file).Notes));
        Near.Equal(pelvis[900].ZUpFromSensor, ReadImus(file).ImuSamples[0][900].ZUpFromSensor);
        Near.Equal(Rotation.YUpFromZUp * pelvis[900].ZUpFromSensor, ReadImus($"{file}\nworld_up = 'z'").ImuSamples[0][900].ZUpFromSensor);
    }

    [Theory]
    [InlineData(65_530, 3, 500, 0.09, false)]
    [InlineData(100, 1100, 200, 10, false)]
    [InlineData(100, 500, 1200, 0, true)]
    [InlineData(100, 40_000, 1200, 0, true)]
    public void Files_of_a_set_share_a_clock(int firstStart, int secondStart, int secondRows, double lateSeconds, bool warns)
    {
        var take = ReadImus(Counted("a.txt", firstStart, 1200), Counted("b.txt", secondStart, secondRows));
        Assert.Equal((0, lateSeconds), (take.ImuSamples[0][0].TimeSeconds, take.ImuSamples[1][0].TimeSeconds));
        Assert.Equal(warns, take.Notes.Count > 0);
    }

    [Theory]
    [InlineData("Synced", 0.5)]
    [InlineData("Un-synced", 0)]
    public void DOTs_that_were_not_synchronised_start_together(string status, double lateSeconds)
    {
        string Dot(string name, int start) => Source(
            name,
            $"SyncStatus:,{status}",
            "SampleTimeFine,Euler_X,Euler_Y,Euler_Z",
            Invariant($"{start},0,0,0"),
            Invariant($"{start + 20_000},0,0,0"));
        Assert.Equal(lateSeconds, ReadImus(Dot("a.csv", 0), Dot("b.csv", 500_000)).ImuSamples[1][0].TimeSeconds);
    }

    [Theory]
    [InlineData("time,qw,qx,qy,qz,ax,ay,az", "{0}e-2,0.675218,0.224693,-0.073135,0.698745,4.07,1.99,-18.86")]
    [InlineData("// Update Rate: 100Hz\nPacketCounter;Quat_q0;Quat_q1;Quat_q2;Quat_q3", "{0};0,675218;0,224693;-0,073135;0,698745")]
    [InlineData("SampleTimeFine,Euler_X,Euler_Y,Euler_Z,Acc_X,Acc_Y,Acc_Z,Status", "{0}0000,-179.98,-0.25,-136.18,0.06,0.01,-9.65,0")]
    [InlineData("DataType=Quaternion\nendheader\ntime\tpelvis", "{0}e-2\t0.675218,0.224693,-0.073135,0.698745")]
    public void A_file_cut_anywhere_in_its_last_row_gives_no_wrong_value(string header, string row)
    {
        var text = string.Join('\n', [header, .. Enumerable.Range(10, 20).Select(count => row.Replace("{0}", Invariant($"{count}")))]);
        var whole = ReadImus(Source("a.txt", text)).ImuSamples[0];
        Assert.Equal(20, whole.Length);
        for (var length = text.LastIndexOf('\n') + 1; length < text.Length; length++)
        {
            var cut = ReadImus(Source("a.txt", text[..length])).ImuSamples[0];
            Assert.Equal(whole[..19], cut[..19]);
            if (cut is [.., var last] && cut.Length == 20)
                Assert.Equal(whole[19], last with { SpecificForce = last.SpecificForce ?? whole[19].SpecificForce });
        }
    }

    [Fact]
    public void A_comment_in_a_legacy_code_page_does_no_harm_but_a_name_is_refused()
    {
        var file = Source("a.csv", "time,qw,qx,qy,qz", "0,1,0,0,0", "0.1,1,0,0,0");
        Assert.Equal(2, ReadImus($"{file} # H{TextFile.Undecodable}fte").ImuSamples[0].Length);
        Refusal.At(9, "UTF-8", () => ReadImus($"file = 'H{TextFile.Undecodable}fte.csv'"));
    }

    [Fact]
    public void The_session_gives_a_rate_that_the_file_lacks()
    {
        var file = Source("a.txt", "PacketCounter,SampleTimeFine,Roll,Pitch,Yaw", "7,,0,0,0", "9,,0,0,0");
        Refusal.At(0, "rate_hz = 100", () => ReadImus(file));
        Assert.Equal(0.05, ReadImus($"{file}\nrate_hz = 40").ImuSamples[0][1].TimeSeconds);
    }

    [Theory]
    [InlineData("PacketCounter,Acc_X,Acc_Y,Acc_Z\n1,0,0,9.8", 2, "no orientation")]
    [InlineData("PacketCounter,Roll,Pitch,Yaw,Acc_X,Acc_Z\n1,0,0,0,0,9.8", 2, "\"acc_y\" is missing")]
    [InlineData("PacketCounter,Roll,Pitch,Yaw\n40000,0,0,0\n40001,0,0,0\n1,0,0,0", 5, "Time goes back")]
    [InlineData("PacketCounter,Roll,Pitch,Yaw\n1,,,\n2,,,", 3, "orientation is missing")]
    [InlineData("PacketCounter;Roll;Pitch;Yaw\n28.597;0;0;0", 3, "thousands marks")]
    [InlineData("Packet Counter,Roll,Pitch,Yaw\n1,0,0,0", 1, "MT Manager")]
    [InlineData("Timestamp (us),X (g),Y (g),Z (g)\n1,0,0,1", 2, "Quaternion.csv")]
    [InlineData("time,DeviceName,AccX(g),AccY(g),AccZ(g),AngleX(°),AngleY(°),AngleZ(°)", 0, "no rows of data")]
    [InlineData("DataType=Vec3\nendheader\ntime\tpelvis\n0\t1,2,3", 0, "DataType=Quaternion")]
    [InlineData("DataType=Quaternion\nendheader\ntime\tpelvis\n0\t0,5,0,5,0,5,0,5", 5, "decimal points")]
    public void A_file_that_cannot_serve_is_refused_with_the_cause(string text, int line, string words) =>
        Refusal.At(line, words, () => ReadImus(Source("a.txt", "// Update Rate: 100.0Hz", text)));

    private static void AssertKnown(ImuSample[] samples, double stepSeconds, int count)
    {
        Assert.Equal(count, samples.Length);
        foreach (var (index, sample) in samples.Index())
        {
            Assert.Equal(index * stepSeconds, sample.TimeSeconds, 1e-6);
            Near.Equal(Turned, sample.ZUpFromSensor);
            Near.Equal(Force, sample.SpecificForce!.Value);
        }
    }

    private string Counted(string name, int start, int rows) => Source(
        name,
        ["// Update Rate: 100Hz", "PacketCounter,Roll,Pitch,Yaw", .. Enumerable.Range(start, rows)
            .Select(row => Invariant($"{(ushort)row},0,0,0"))]);
}
