using System.Text;
using VipLive.Body;

namespace VipLive.Sessions.Tests;

public sealed class SensorAssignmentTests : IDisposable
{
    private const string Rig = """
        # Zoë's rig 🙂
        [[subjects]]
        id = "ana"
        height_m = 1.7

        [[subjects]]
        id = "bø"
        height_m = 1.8

        [[imus]]
        id = "hips"
        subject = "ana"
        segment = "pelvis"   # at the back
        forward = "-z"
        driver = "witmotion"
        address = 'COM3' # the spare is COM9

        [[imus]]
        id = "leg"
        subject = "ana"
        "segment"="left_shank"
        driver = "witmotion"
        address = "COM14"

        [[imus]]
        id = "other"
        subject = "bø"
        segment = "pelvis"
        forward = "+x"
        driver = "grpc"
        """;

    private readonly ScratchFolder folder = new();

    private string FilePath => folder.Locate("session.toml");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "\n")]
    [InlineData("\uFEFF", "\r\n")]
    public void Devices_of_one_kind_change_addresses_and_every_other_byte_stays(string mark, string lineEnd)
    {
        var text = mark + Rig.ReplaceLineEndings(lineEnd);
        var expected = text.Replace("\"COM14\"", "?").Replace("'COM3'", "\"COM14\"").Replace("?", "'COM3'");

        Assert.Equal(expected, Assign(text, 1, "ana", Segment.Pelvis));
    }

    [Fact]
    public void A_sensor_moves_to_a_free_segment_of_another_subject() => Assert.Equal(
        Rig.Replace("\"ana\"\n\"segment\"=\"left_shank\"", "\"bø\"\n\"segment\"=\"head\""), Assign(Rig, 1, "bø", Segment.Head));

    [Fact]
    public void Unlike_devices_change_places_and_forward_stays_with_the_place()
    {
        var imus = SessionFile.Parse(Assign(Rig, 2, "ana", Segment.Pelvis), FilePath).Imus;

        Assert.Equal((1, "COM3", Vector3D.UnitX), (imus[0].SubjectIndex, imus[0].Device?.Address, imus[0].Forward));
        Assert.Equal((0, -1), (imus[2].SubjectIndex, imus[2].Forward?.Z));
    }

    [Theory]
    [InlineData("address = \"", "Address = \"")]
    [InlineData("[[imus]]\nid = \"hips\"", "[[IMUs]]\nid = \"hips\"")]
    public void Keys_are_found_in_any_letter_case(string usual, string typed)
    {
        var imus = SessionFile.Parse(Assign(Rig.Replace(usual, typed), 1, "ana", Segment.Pelvis), FilePath).Imus;

        Assert.Equal(["COM14", "COM3", ""], imus.Select(imu => imu.Device!.Address));
    }

    [Theory]
    [InlineData("baud = 9600")]
    [InlineData("rate_hz = 20")]
    [InlineData("heading = 'free'")]
    public void What_is_said_of_a_device_stays_with_it(string line)
    {
        var text = Rig.Replace("address = \"COM14\"", $"address = \"COM14\"\nforward = '+y'\n{line}");
        var before = SessionFile.Parse(text, FilePath).Imus[1];
        var after = SessionFile.Parse(Assign(text, 1, "ana", Segment.Pelvis), FilePath).Imus.Single(imu => imu.Device!.Address == "COM14");

        Assert.Equal((before.Device, before.Heading, Segment.Pelvis), (after.Device, after.Heading, after.Segment));
    }

    [Fact]
    public void Inline_tables_are_edited_too()
    {
        const string Inline = """
            subjects = [{ id = "ana", height_m = 1.7 }]
            imus = [{ id = "a", subject = "ana", segment = "pelvis", forward = "+z", driver = "grpc" }]
            """;

        Assert.Equal(Inline.Replace("pelvis", "chest"), Assign(Inline, 0, "ana", Segment.Chest));
    }

    [Fact]
    public void A_change_that_would_spoil_the_session_is_refused_and_leaves_the_file()
    {
        Refusal.At(6, "Nothing measures", () => Assign(Rig, 2, "ana", Segment.Head));

        Assert.Equal(Rig, File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void A_file_that_is_not_utf8_is_refused()
    {
        File.WriteAllText(FilePath, Rig, Encoding.Unicode);

        Refusal.At(0, "Save it as UTF-8", () => SensorAssignment.Save(FilePath, SessionFile.Load(FilePath).Imus[0], "ana", Segment.Head));
    }

    private string Assign(string text, int imu, string subjectId, Segment segment)
    {
        File.WriteAllBytes(FilePath, Encoding.UTF8.GetBytes(text));
        SensorAssignment.Save(FilePath, SessionFile.Load(FilePath).Imus[imu], subjectId, segment);
        return Encoding.UTF8.GetString(File.ReadAllBytes(FilePath));
    }
}
