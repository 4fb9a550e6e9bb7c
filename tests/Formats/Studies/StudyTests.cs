using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private const string Samples = "time,qw,qx,qy,qz\n0,1,0,0,0\n0.1,1,0,0,0\n";

    private const string Rig = """
        [[imus]]
        id = "hips"
        segment = "pelvis"
        file = "*_00B40C48.txt"

        [[imus]]
        id = "shin"
        segment = "left_shank"
        file = "*_00B40C3C.txt"

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Trials_are_found_however_a_lab_keeps_them_and_stray_files_are_none()
    {
        folder.Write("study.toml", $"ignore = ['old']\n{Rig}");
        Exports("anna/day1/walk10/MT_01", "anna/day1/walk2/imu/MT_02", "ben/S02-Run-1", "ben/S02-Run-2",
            "ben/old/S02-Run-0");
        Files("cara/Pelvis_20210820_202113_998.csv", "cara/LTibia_20210820_202114_003.csv");
        Files("cara/Pelvis_20210820_202530_120.csv", "cara/LTibia_20210820_202530_131.csv");
        Files("dan/jump/imu/pelvis.csv", "dan/jump/imu/unused_head.csv", "ben/._S02-Run-3_00B40C48.txt", "out/.batch/x",
            "out/pelvis.csv");
        folder.Write("dan/jump/session.toml", "[[imus]]\nfile = 'imu/pelvis.csv'");
        folder.Write("dan/Calib.toml", "[cam1]\nsize = [1, 1]");
        folder.Write("dan/dan.calibration.toml", "calibration_format = 1\n[[subjects]]\nid = 'dan'");
        folder.Write("ben/notes.txt", "left foot hurts");
        folder.Write("live.MCAP", "");
        Directory.CreateSymbolicLink(folder.Locate("anna/loop"), folder.Root);

        Assert.Equal(
            [
                ("anna/day1/walk2", 2, false), ("anna/day1/walk10", 2, false), ("ben/S02-Run-1", 2, false),
                ("ben/S02-Run-2", 2, false),
                ("cara/20210820_202113_998", 2, true), ("cara/20210820_202530_120", 2, true),
                ("dan/jump/session.toml", 0, false),
                ("live.MCAP", 0, false),
            ],
            Find().Trials.Select(trial => (trial.Name, trial.Sources.Count, trial.Fault is not null)));
    }

    [Fact]
    public void Settings_hold_for_all_below_them_and_the_nearest_win()
    {
        folder.Write("study.toml", $$"""
            rate_hz = 100
            subjects = [{ id = "S1", height_m = 1.6 }, { id = "S10", height_m = 1.9 }]
            cameras = [{ id = "side", size = [640, 480], keypoints = "*side.jsonl" }]
            {{Rig}}
            """);
        folder.Write("S10/week2/study.toml",
            "subjects = [{ height_m = 1.92 }]\nimus = [{ id = 'shin', segment = 'right_shank' }]");
        Exports("S1/walk1", "S1/walk2", "S10/week2/run/MT", "S11/walk/MT");
        Files("S1/video/walk2-side.jsonl", "S10/own/MT_00B40C48.txt");
        folder.Write("S10/own/session.toml",
            "subjects = [{ id = 'subject', height_m = '?' }]\nimus = [{ id = 'x', file = 'MT_00B40C48.txt' }]");
        var study = Find();
        Session Load(string name) => SessionOf(study, study.Trials.Single(trial => trial.Name == name));
        (string, double, double, Segment, int) Outline(string name) => Load(name) is var session
            ? (session.Subjects.Single().Id, session.Subjects[0].HeightMeters, session.RateHz,
                session.Imus[^1].Segment, session.Cameras.Count)
            : default;

        Assert.Equal(("S1", 1.6, 100, Segment.LeftShank, 0), Outline("S1/walk1"));
        Assert.Equal(("S1", 1.6, 100, Segment.LeftShank, 1), Outline("S1/walk2"));
        Assert.Equal(("S10", 1.92, 100, Segment.RightShank, 0), Outline("S10/week2/run"));
        Assert.Equal(("subject", 1.9, 100, Segment.Pelvis, 0), Outline("S10/own/session.toml"));
        Assert.Equal(folder.Locate("S1/walk2_00B40C48.txt"), Load("S1/walk2").Imus[0].File);
        Assert.Contains("id = \"S11\"", Assert.Throws<InputException>(() => Load("S11/walk")).Message);
    }

    [Fact]
    public void A_mistake_in_the_settings_is_named_by_its_own_file_and_line()
    {
        var path = folder.Write("study.toml", $"subjects = [{{ height_m = 172 }}]\n{Rig}");
        Exports("anna/walk/MT");
        var study = Find();

        var fault = Assert.Throws<InputException>(() => SessionOf(study, study.Trials[0]));

        Assert.Equal(new(path, 1), fault.Location);
    }

    [Fact]
    public void A_draft_describes_every_trial_of_real_exports_once_the_heights_are_filled_in()
    {
        foreach (var file in Directory.GetFiles(SharedData.Locate("data/user-files/dot-streamed"), "*.csv"))
        {
            folder.Write($"anna/day1/walk/{Path.GetFileName(file)}", File.ReadAllText(file));
            folder.Write(
                $"=ben/day1/walk/{Path.GetFileName(file).Replace("202113", "211500")}", File.ReadAllText(file));
        }

        folder.Write("cara/placement_orientations.sto", File.ReadAllText(
            SharedData.Locate("data/user-files/opensense-sto/placement_orientations.sto")));
        var draft = new StudyDraft(Find()).Make(_ => null);
        folder.Write("study.toml", draft.Text.Replace("height_m = \"?\"", "height_m = 1.7"));
        var study = Find();

        Assert.Equal(["height_m", "height_m"], draft.BlankKeys);
        Assert.Contains("file = \"LTibia_*.csv\"", draft.Text);
        Assert.Equal(
            [("ben", 5), ("anna", 5)],
            study.Trials.Select(trial => SessionOf(study, trial))
                .Select(session => (session.Subjects[0].Id, session.Imus.Count)));
    }

    [Fact]
    public void Settings_as_they_were_first_written_still_hold()
    {
        File.Copy(SharedData.Released("0.2.0/study.toml"), folder.Locate("study.toml"));
        Exports("anna/rest/MT", "anna/walk/MT", "anna/practice/MT");
        Files("anna/walk/side.mp4");
        var study = Find();

        var session = SessionOf(study, study.Trials[1]);

        Assert.Equal(["anna/rest > anna/walk"], Wearings());
        Assert.Equal(
            (1.72, 0.41, 2), (session.Subjects[0].HeightMeters, session.Subjects[0].Lengths.Thigh, session.Imus.Count));
        Assert.Equal(folder.Locate("anna/walk/side.mp4"), session.Cameras.Single().VideoFile);
    }

    [Theory]
    [InlineData("a/static/MT a/walk/MT b/walk/MT", "a/static > a/walk")]
    [InlineData("a/T-Pose/MT a/day1/walk/MT a/day2/Calib01/MT a/day2/run/MT", "a/day2/Calib01 > a/day2/run",
        "a/T-Pose > a/day1/walk")]
    [InlineData("S02-Trial-Static-000 S02-Trial-Walk-1 S03-Trial-Walk-1", "S02-Trial-Static-000 > S02-Trial-Walk-1")]
    [InlineData("01_static 02_walk 03_static 04_walk", "01_static > 02_walk", "03_static > 04_walk")]
    [InlineData("a/1/QuietStanding a/2/walk", "a/1 > a/2")]
    [InlineData("a/sit_to_stand a/standing_long_jump a/walk")]
    public void A_static_trial_is_for_the_trials_beside_and_below_it(string stems, params string[] expected)
    {
        folder.Write("study.toml", $"subjects = [{{ height_m = 1.7 }}]\n{Rig}");
        Exports(stems.Split(' '));

        Assert.Equal(expected.Order(), Wearings().Order());
    }

    [Theory]
    [InlineData("anna/2026-03-01/Walk_02", "anna", "2026-03-01", "walk")]
    [InlineData("controls/Müller/pre/sprint/trial3", "Müller", "controls/pre", "sprint")]
    [InlineData("week2/P07/P07_CMJ-1", "P07", "week2", "cmj")]
    [InlineData("S02-Trial-Walk-1-000", "S02", "", "walk")]
    [InlineData("03/visit1/MT_012005D6_009", "03", "visit1", "")]
    public void Names_tell_the_athlete_the_visit_and_the_activity(
        string title, string athlete, string visit, string activity)
    {
        var row = new StudyRow(
            new(title, TrialKind.Exports, "") { Title = title }, "", new(TrialStatus.Ok, []), new("subject", []));

        Assert.Equal((athlete, visit, activity), (row.Athlete, row.Visit, row.Activity));
    }

    private static Session SessionOf(Study study, Trial trial) =>
        TrialSession.Load(trial, study.SettingsOf(trial)).Session;

    private Study Find() => new(folder.Root, CancellationToken.None);

    private IEnumerable<string> Wearings()
    {
        var study = Find();
        return StaticTrials
            .Group([.. study.Trials.Select(trial => (trial, SessionOf(study, trial), study.SettingsOf(trial).Static))])
            .Select(
                wearing => $"{wearing.Static.Name} > {string.Join(' ', wearing.Others.Select(trial => trial.Name))}");
    }

    private void Files(params string[] paths) => Array.ForEach(paths, path => folder.Write(path, Samples));

    private void Exports(params string[] stems) =>
        Array.ForEach(stems, stem => Files($"{stem}_00B40C48.txt", $"{stem}_00B40C3C.txt"));
}
