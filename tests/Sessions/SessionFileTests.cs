using System.Text;
using CsCheck;
using VipLive.Body;

namespace VipLive.Sessions.Tests;

public class SessionFileTests
{
    private const string Clean = """
        format = 1
        rate_hz = 90
        [calibration]
        pose = "n-pose"
        start_s = 0.5
        end_s = 2
        [[subjects]]
        id = "zoë"
        height_m = 1.75
        lengths_m = { thigh = 0.42, trunk = 0.5 }
        [[imus]]
        id = "hips"
        subject = "zoë"
        segment = "pelvis"
        forward = "-z"
        file = "imu/hips.csv"
        [[imus]]
        id = "leg"
        subject = "zoë"
        segment = "left_shank"
        heading = "magnetic"
        file = 'imu\leg.csv'
        [[imus]]
        id = "phone-imu"
        camera = "phone"
        forward = "+x"
        up = "+y"
        file = "phone.csv"
        [[cameras]]
        id = "phone"
        motion = "handheld"
        size = [1920, 1080]
        intrinsics = [1300, 1310, 960, 540]
        distortion = [0.1, 0.2, 0.3, 0.4]
        layout = "blazepose33"
        keypoints = "phone.jsonl"
        """;

    private const string Calibrated = """
        subjects = [{ id = "a", height_m = 1.7 }]
        imus = [{ id = "hips", subject = "a", segment = "pelvis", forward = "+z", heading = "magnetic", file = "hips.csv" }]
        [[cameras]]
        id = "side"
        calibration = "Calib.toml"
        video = "side.mp4"
        """;

    // One metre up and three back from the origin, looking along the Z-up world's +Y.
    private const string Calibration = """
        [side]
        size = [1000.0, 800.0]
        matrix = [[900, 0, 500], [0, 900, 400], [0, 0, 1]]
        rotation = [1.5707963267948966, 0, 0]
        translation = [0, 1, 3]
        fisheye = false
        """;

    [Fact]
    public void Every_key_is_read()
    {
        var session = SessionFile.Parse(Clean, "takes/session.toml");
        Assert.Equal(
            (90, CalibrationPose.NPose, new TimeRange(0.5, 2)),
            (session.RateHz, session.Calibration.Pose, session.Calibration.Held));
        Assert.Equal(new MeasuredLengths { Thigh = 0.42, Trunk = 0.5 }, session.Subjects[0].Lengths);
        Assert.Equal(
            (0, Segment.LeftShank, 17),
            (session.Imus[1].SubjectIndex, session.Imus[1].Segment, session.Imus[1].Location.Line));
        Assert.Equal(Path.GetFullPath("takes/imu/leg.csv"), session.Imus[1].File);
        Assert.Equal(
            (0, Vector3D.UnitX, Vector3D.UnitY),
            (session.Imus[2].CameraIndex, session.Imus[2].Forward, session.Imus[2].Up));
        Assert.Equal(
            new Lens(1300, 1310, 960, 540) { K1 = 0.1, K2 = 0.2, P1 = 0.3, P2 = 0.4 }, session.Cameras[0].Lens);
        Assert.Equal(
            (CameraMotion.Handheld, KeypointLayout.BlazePose33),
            (session.Cameras[0].Motion, session.Cameras[0].Layout));
    }

    [Theory]
    [InlineData("format = 1", "format = 2", 1, "reads format 1")]
    [InlineData("rate_hz = 90", "rate_hz = 9000", 2, "10 to 240")]
    [InlineData("rate_hz = 90", "rate_hz = nan", 2, "finite number")]
    [InlineData("rate_hz", "rate", 2, "Did you mean \"rate_hz\"?")]
    [InlineData("n-pose", "npose", 4, "Did you mean \"n-pose\"?")]
    [InlineData("end_s = 2", "end_s = 0.2", 6, "not after start_s")]
    [InlineData("end_s = 2", "", 3, "has no end_s")]
    [InlineData("[[subjects]]", "[subjects]", 7, "double brackets")]
    [InlineData("height_m", "hieght_m", 9, "Did you mean \"height_m\"?")]
    [InlineData("1.75", "0", 9, "not plausible")]
    [InlineData("1.75", "17.5", 9, "not plausible")]
    [InlineData("1.75", "175", 9, "centimetres. Give it in metres: height_m = 1.75")]
    [InlineData("1.75", "68", 9, "inches")]
    [InlineData("1.75", "1,75", 9, "decimal point")]
    [InlineData("1.75", "\"1.75\"", 9, "without quotes")]
    [InlineData("0.42", "420", 10, "millimetres")]
    [InlineData("thigh", "tigh", 10, "Did you mean \"thigh\"?")]
    [InlineData("\"hips\"", "“hips”", 12, "curly quotes")]
    [InlineData("imu/hips.csv", "imu\\hips.csv", 16, "single quotes")]
    [InlineData("imu/hips.csv", "imu\\test.csv", 16, "single quotes")]
    [InlineData("\"leg\"", "\"HIPS\"", 17, "used twice")]
    [InlineData("left_shank", "pelvis", 17, "\"hips\" (line 11) and \"leg\" are both on the segment pelvis")]
    [InlineData("left_shank", "left shank", 20, "Did you mean \"left_shank\"?")]
    [InlineData("heading = \"magnetic\"", "segment = \"head\"", 21, "already given on line 20")]
    [InlineData("leg.csv", "hips.csv", 17, "its own file")]
    [InlineData("camera = \"phone\"", "camera = \"fone\"", 25, "phone")]
    [InlineData("handheld", "static", 25, "motion = \"handheld\"")]
    [InlineData("+y", "-x", 27, "same axis")]
    [InlineData("size = [1920, 1080]", "", 29, "has no size")]
    [InlineData("1300, 1310", "4.2, 4.2", 33, "in pixels")]
    [InlineData("960, 540", "0.5, 0.5", 33, "not inside the picture")]
    [InlineData("layout = \"blazepose33\"", "video = \"a.mp4\"", 36, "does not belong")]
    public void A_mistake_is_named_at_its_line(string right, string wrong, int line, string words) =>
        Refusal.At(line, words, () =>
            SessionFile.Parse(Clean.Replace(right, wrong, StringComparison.Ordinal), "session.toml"));

    [Theory]
    [InlineData("../zoë")]
    [InlineData("/tmp/zoë")]
    [InlineData("c:zoë")]
    [InlineData("..")]
    [InlineData("Assignments")]
    [InlineData("NUL")]
    public void A_subject_id_must_be_a_file_name(string id) =>
        Refusal.At(7, "result file", () =>
            SessionFile.Parse(Clean.Replace("zoë", id, StringComparison.Ordinal), "session.toml"));

    [Fact]
    public void A_fifth_subject_is_refused() => Refusal.At(5, "at most 4", () => SessionFile.Parse(
        string.Concat(Enumerable.Repeat("[[subjects]]\n", 5)), "session.toml"));

    [Theory]
    [InlineData("cameras", 8)]
    [InlineData("imus", 76)]
    public void Sensors_past_the_limit_are_refused(string table, int limit) =>
        Refusal.At(4 + limit, $"at most {limit}", () => SessionFile.Parse(
            "[[subjects]]\nid = 'a'\nheight_m = 1.7\n" + string.Concat(Enumerable.Repeat($"[[{table}]]\n", limit + 1)),
            "session.toml"));

    [Fact]
    public void Deep_nesting_is_refused_without_a_crash() =>
        Assert.Throws<InputException>(() => SessionFile.Parse("rate_hz = " + new string('[', 100_000), "session.toml"));

    [Fact]
    public void Any_damage_gives_a_session_or_a_message()
    {
        var edits =
            Gen.Select(Gen.Int[0, Clean.Length - 6], Gen.Int[0, 5], Gen.String[Gen.Char["[]{}=,.\"'\\\n #a1-"], 0, 3]);
        var random = new PCG(1, 2);
        for (var round = 0; round < 3000; round++)
        {
            var (at, length, inserted) = edits.Generate(random, null, out _);
            var text = Clean.Remove(at, length).Insert(at, inserted);
            var error = Record.Exception(() => SessionFile.Parse(text, "session.toml"));
            Assert.True(error is null or InputException, $"{error}\n{text}");
        }
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", false, "\r")]
    [InlineData("utf-32", true, "\n")]
    public void Encoding_and_letter_case_change_nothing(string name, bool isMarked, string ending)
    {
        using var folder = new ScratchFolder();
        var path = folder.Locate("session.toml");
        var encoding = Encoding.GetEncoding(name);
        var text = Clean.Replace("segment = \"pelvis\"", "Segment = \"PELVIS\"", StringComparison.Ordinal)
            .ReplaceLineEndings(ending);
        File.WriteAllBytes(path, [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        var expected = SessionFile.Parse(Clean, path);
        var actual = SessionFile.Load(path);
        Assert.Equal(expected.Subjects, actual.Subjects);
        Assert.Equal(expected.Imus, actual.Imus);
    }

    [Fact]
    public void A_name_in_a_legacy_code_page_is_not_guessed()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.Locate("session.toml"), Encoding.Latin1.GetBytes(Clean));
        Refusal.At(8, "UTF-8", () => SessionFile.Load(folder.Locate("session.toml")));
    }

    [Fact]
    public void A_calibrated_camera_is_placed_in_the_Y_up_world()
    {
        var pose = SessionFile.Parse(Calibrated, "session.toml", _ => Calibration).Cameras[0].Pose!.Value;
        Near.Equal(new(0, 1, 3), pose.Position);
        Near.Equal(new(0.5, -0.8, 3), pose.ToCamera(new(0.5, 1.8, 0)));
    }

    [Fact]
    public void A_camera_at_the_origin_of_the_others_has_a_pose_and_is_found_by_its_name()
    {
        var first = Calibration
            .Replace("[side]", "[cam_0]\nname = \"side\"", StringComparison.Ordinal)
            .Replace("1.5707963267948966", "0", StringComparison.Ordinal)
            .Replace("[0, 1, 3]", "[0, 0, 0]", StringComparison.Ordinal);
        var second = Calibration.Replace("[side]", "[cam_1]", StringComparison.Ordinal);

        Assert.NotNull(SessionFile.Parse(Calibrated, "session.toml", _ => $"{first}\n{second}").Cameras[0].Pose);
        Assert.Null(SessionFile.Parse(Calibrated, "session.toml", _ => first).Cameras[0].Pose);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_pose_is_stated_as_the_calibration_had_it(int quarterTurns)
    {
        var camera = PictureFit.Turn(SessionFile.Parse(Calibrated, "session.toml", _ => Calibration).Cameras[0], quarterTurns);
        Assert.Equal(
            "rotation = [1.5708, 0.0000, 0.0000], translation = [0.0000, 1.0000, 3.0000]",
            CameraCalibrationFile.PoseText(camera, camera.Pose!.Value).Replace("-0.0000", "0.0000", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("[side]", "[sides]", 3, "Did you mean \"sides\"?")]
    [InlineData("[0, 1, 3]", "[0, 1000000, 3000000]", 5, "in metres")]
    [InlineData("false", "true", 6, "Fisheye")]
    [InlineData("[0, 0, 1]", "[500, 400, 1]", 3, "not a camera matrix")]
    public void A_mistake_in_a_calibration_is_named(string right, string wrong, int line, string words) => Refusal.At(
        line,
        words,
        () => SessionFile.Parse(
            Calibrated, "session.toml", _ => Calibration.Replace(right, wrong, StringComparison.Ordinal)));
}
