using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

public sealed class SessionDraftTests : ImportTest
{
    [Theory]
    [InlineData("femur_r_imu", "right_thigh")]
    [InlineData("LTibia_20210820_202113_811", "left_shank")]
    [InlineData("L_UpArm", "left_upper_arm")]
    [InlineData("R_LowLeg", "right_shank")]
    [InlineData("anna-rightForeArm", "right_forearm")]
    [InlineData("RFOOT", "right_foot")]
    [InlineData("lowerleg left", "left_shank")]
    [InlineData("Sternum", "chest")]
    [InlineData("thigh", null)]
    [InlineData("left_right_foot", null)]
    [InlineData("handheld_l", null)]
    [InlineData("head_shoulder_l", null)]
    public void Segments_are_read_from_names(string name, string? segment) =>
        Assert.Equal(segment, SegmentNames.Guess(name)?.Name());

    [Theory]
    [InlineData("gait/7-imus.toml", 7)]
    [InlineData("walk/13-imus.toml", 12)]
    [InlineData("workout/13-imus.toml", 13)]
    [InlineData("living-room/8-imus-drifting.toml", 4)]
    public void The_guesses_agree_with_a_session_that_knows(string known, int leastGuessed)
    {
        var truth = SessionFile.Load(SharedData.Locate($"takes/{known}"));
        var folder = Path.GetDirectoryName(truth.Imus[0].File)!;
        var draft = SessionDraft.Make(
            folder, question => question.StartsWith("How tall", StringComparison.Ordinal) ? "1,7" : null);

        // An axis that it asks for is filled in only so that the file can be read, and is not counted as a guess.
        var asked = draft.Text
            .Split("[[imus]]")
            .Skip(1)
            .Select(table => table.Contains("forward = \"?\"", StringComparison.Ordinal));
        var session = SessionFile.Parse(
            draft.Text.Replace("forward = \"?\"", "forward = \"+x\""), Path.Combine(folder, "session.toml"));
        var guessed = session.Imus
            .Zip(asked)
            .Where(imu => !imu.Second && imu.First.Forward is not null)
            .Select(imu => imu.First)
            .ToList();
        Assert.Equal(truth.Calibration.Pose, session.Calibration.Pose);
        Assert.InRange(guessed.Count, leastGuessed, truth.Imus.Count);
        Assert.All(guessed, imu => Assert.Contains((imu.File, imu.Segment, imu.Forward, imu.Heading), truth.Imus.Select(
            real => (real.File, real.Segment, real.Forward, real.Heading))));
    }

    [Theory]
    [InlineData("ids.txt", "# The last digits\n2d pelvis\n2C: left thigh\n45c left foot")]
    [InlineData("ids.csv", "segment;id\nPelvis;00B45C2D\nL_UpLeg;00B45C2C")]
    [InlineData("ids.xml", """
        <ExperimentalSensors><ExperimentalSensor name="_00B45C2D">
        <name_in_model>pelvis_imu</name_in_model></ExperimentalSensor>
        <!-- <ExperimentalSensor name="_00B45C2C"><name_in_model>torso_imu</name_in_model></ExperimentalSensor> -->
        <ExperimentalSensor name="_00B45C2C"><name_in_model>femur_l_imu</name_in_model></ExperimentalSensor></ExperimentalSensors>
        """)]
    public void A_mapping_file_places_sensors_by_their_ids(string name, string text)
    {
        Copy("mt-manager-semicolon", "*5c2?.csv", file => file[^5] is 'c' or 'd' or 'e');
        Folder.Write(name, text);
        Assert.Equal(
            [Segment.LeftThigh, Segment.Pelvis, null],
            new FolderSurvey(Folder.Root).Sensors.Select(sensor => sensor.Segment));
    }

    [Fact]
    public void Reading_a_draft_names_exactly_its_blanks()
    {
        Copy("dot-recorded", "*.csv", _ => true);
        var text = SessionDraft.Make(Folder.Root, _ => null).Text;
        var marked = text.Split('\n').Index()
            .Where(line => line.Item.Contains("FILL IN", StringComparison.Ordinal))
            .Select(line => $"{line.Item.Split(' ')[0]} (line {line.Index + 1})")
            .ToList();
        Assert.Equal(["height_m", "segment"], marked.Select(blank => blank.Split(' ')[0]));
        var error = Assert.Throws<InputException>(() => SessionFile.Parse(text, "session.toml"));
        Assert.Equal($"Still to be filled in: {string.Join("; ", marked)}.", error.Cause);
    }

    [Fact]
    public void Sensors_whose_labels_are_swapped_are_pointed_out()
    {
        // In this real set, the "LTibia" swings by 64 degrees in a squat, and the "LFemur" by 15.
        var tables =
            SessionDraft.Make(SharedData.Locate("data/user-files/dot-streamed"), _ => null).Text.Split("[[imus]]")[1..];
        Assert.Equal(
            [true, true, false, false, false],
            tables.Select(table => table.Contains("swapped", StringComparison.Ordinal)));
    }

    [Fact]
    public void Two_people_become_two_subjects_and_a_camera_IMU_does_not_hide_their_hold()
    {
        var text = SessionDraft.Make(SharedData.Locate("takes/street"), _ => null).Text;
        Assert.Equal(2, Regex.Count(text, @"\[\[subjects\]\]"));
        Assert.Contains("start_s = 0 ", text);
    }

    [Fact]
    public void Two_recordings_in_one_folder_are_refused()
    {
        foreach (var trial in "12")
        {
            Source(
                $"walk{trial}_00B40C48.txt",
                "// Update Rate: 100Hz",
                "PacketCounter,Roll,Pitch,Yaw",
                "1,0,0,0",
                $"2,0,0,{trial}");
        }
        Refusal.At(0, "walk1_00B40C48.txt and in walk2_00B40C48.txt", () => SessionDraft.Make(Folder.Root, _ => null));
        Assert.Equal(1, SessionDraft.Make(Folder.Root, _ => null, [Folder.Locate("walk2_00B40C48.txt")]).ImuCount);
    }

    [Fact]
    public void A_hold_ends_within_a_recording_that_is_still_throughout()
    {
        Source("pelvis.csv", ["time,qw,qx,qy,qz", .. Enumerable.Range(0, 200).Select(row => $"{row}e-2,1,0,0,0")]);
        Assert.Contains("end_s = 1.75", SessionDraft.Make(Folder.Root, _ => null).Text);
    }

    [Fact]
    public void Notes_and_overlays_are_not_cameras()
    {
        Source("front.mp4", "");
        Source("front.overlay.mp4", "");
        Source("convert.py", "for person in frame[\"people\"]:", "    print(person)");
        Assert.Equal(1, SessionDraft.Make(Folder.Root, _ => null).CameraCount);
    }

    [Theory]
    [InlineData("pose2sim-project/calibration/Calib_scene.toml", "cam01.mp4", "int_cam01_img")]
    [InlineData("anipose-calibration/calibration.toml", "left.mp4", "left")]
    [InlineData("anipose-calibration/calibration.toml", "other.mp4", null)]
    public void A_video_finds_its_table_of_a_calibration_or_the_notes_say_not(
        string calibration, string video, string? id)
    {
        File.Copy(SharedData.Locate($"data/field-files/{calibration}"), Folder.Locate("Calib.toml"));
        Folder.Write(video, "");
        const string Imu = "\n[[imus]]\nid = 'i'\nsubject = 'subject'\nsegment = 'pelvis'\ndriver = 'grpc'\n";

        var draft = SessionDraft.Make(Folder.Root, _ => "1.75");

        var camera = Assert.Single(SessionFile.Parse(draft.Text + Imu, Folder.Locate("session.toml")).Cameras);
        Assert.Equal((id ?? "other", id is not null), (camera.Id, camera.Pose is not null));
        Assert.Equal(
            id is null, draft.Notes.Any(note => note.Contains("none is named like", StringComparison.Ordinal)));
    }

    [Fact]
    public void Awkward_names_stay_text_and_a_missing_rate_is_asked_for()
    {
        Source("=pelvis #1 ü/Quaternion.csv", "Timestamp (us),W,X,Y,Z", "0,1,0,0,0", "10000,1,0,0,0");
        Source("=pelvis #1 ü/Battery.csv", "Timestamp (us),Percentage (%)", "0,100");
        Source("head.txt", "PacketCounter,Roll,Pitch,Yaw", "1,0,0,0", "2,0,0,0");
        var draft = SessionDraft.Make(Folder.Root, _ => null);
        Assert.Equal(["start_s", "end_s", "height_m", "rate_hz"], draft.BlankKeys);

        var filled = draft.Text
            .Replace("start_s = \"?\"", "start_s = 0")
            .Replace("forward = \"?\"", "forward = '+x'")
            .Replace("\"?\"", "2");
        var take = TakeReader.Read(SessionFile.Parse(filled, Folder.Locate("session.toml")));
        Assert.Equal(["head", "pelvis #1 ü"], take.Session.Imus.Select(imu => imu.Id));
    }

    private void Copy(string set, string pattern, Func<string, bool> isWanted)
    {
        foreach (var file in Directory.GetFiles(SharedData.Locate($"data/user-files/{set}"), pattern).Where(isWanted))
            Folder.Write(Path.GetFileName(file), File.ReadAllText(file));
    }
}
