using VipLive.Body;

namespace VipLive.Sessions.Tests;

public sealed class SavedCalibrationFileTests
{
    private const string SessionText = """
        [calibration]
        pose = "t-pose"
        file = "anna.toml"

        [[subjects]]
        id = "anna"
        height_m = 1.7

        [[imus]]
        id = 'hips "1"'
        subject = "anna"
        segment = "pelvis"
        forward = "+x"
        file = "hips.csv"

        [[imus]]
        id = "absent"
        subject = "anna"
        segment = "head"
        file = "head.csv"
        """;

    // As format 1 was first written. Every later release must read it.
    private const string Version1 = """
        # Written by viplive serve. Delete it to calibrate from the pose again.
        calibration_format = 1

        [[subjects]]
        id = "anna"
        height_m = 1.7
        lengths_m = { thigh = 0.4100, trunk = 0.5200 }

        [[imus]]
        id = "hips \"1\""
        subject = "anna"
        segment = "pelvis"
        heading = "magnetic"
        bone_from_sensor = [0.500000, 0.500000, -0.500000, 0.500000]
        lever_arm_m = [0.0100, 0.0200, -0.0900]
        heading_deg = -90.000

        [[imus]]
        id = "absent"
        subject = "anna"
        segment = "head"
        heading = "magnetic"

        """;

    [Fact]
    public void Version_1_is_read_with_its_session_and_written_back_the_same()
    {
        using var folder = new ScratchFolder();
        var sessionPath = folder.Write("session.toml", SessionText);
        Assert.Null(SessionFile.Load(sessionPath).Calibration.Saved);
        folder.Write("anna.toml", Version1);
        var session = SessionFile.Load(sessionPath);

        var saved = session.Calibration.Saved!;
        Assert.Equal([new(new() { Thigh = 0.41, Trunk = 0.52 })], saved.Subjects);
        Assert.Equal([new(new(0.5, 0.5, -0.5, 0.5), new(0.01, 0.02, -0.09), -Math.PI / 2), null], saved.Imus);
        SavedCalibrationFile.Save(folder.Locate("again.toml"), session, saved);
        Assert.Equal(Version1, File.ReadAllText(folder.Locate("again.toml")));
    }

    [Theory]
    [InlineData("format = 1", "format = 2", 2, "Update VipLive")]
    [InlineData("calibration_format = 1", "format = 1", 0, "not a saved calibration")]
    [InlineData("\"absent\"", "\"other\"", 18, "[[imus]] have no \"other\"")]
    [InlineData("\"pelvis\"", "\"chest\"", 12, "is \"chest\" here, and \"pelvis\" in the session")]
    [InlineData("\"magnetic\"", "\"free\"", 13, "the heading of")]
    [InlineData("height_m = 1.7", "height_m = 1.8", 4, "1.8 m tall here")]
    [InlineData("[0.500000,", "[0.9,", 14, "not a unit quaternion")]
    [InlineData("heading_deg = -90.000", "", 9, "has no heading_deg")]
    public void A_file_that_does_not_fit_is_refused_at_its_line(string text, string replacement, int line, string words)
    {
        var session = SessionFile.Parse(SessionText, "session.toml");
        Refusal.At(line, words, () =>
            SavedCalibrationFile.Parse(Version1.Replace(text, replacement, StringComparison.Ordinal), "anna.toml", session));
    }

    [Fact]
    public void A_skeleton_gives_back_the_lengths_that_made_it()
    {
        double?[] meters = [0.41, 0.42, 0.3, 0.25, 0.19, 0.36, 0.52];
        var found = Proportions.FromHeight(1.7, MeasuredLengths.FromOrder(meters)).Lengths().InOrder();
        Assert.All(meters.Zip(found), pair => Assert.Equal(pair.First!.Value, pair.Second!.Value, 1e-9));
    }
}
