using System.Diagnostics;
using System.Globalization;

namespace VipLive.Cli.Tests.Batch;

public class BatchTests
{
    [Fact]
    public async Task A_bad_trial_stops_no_other_and_only_what_has_changed_is_done_again()
    {
        using var study = new SimulatedStudy();
        var walk = study.Add("anna/walk", seconds: 9);
        var other = study.Add("ben/walk", seed: 1);
        study.Add("ben/damaged");
        study.Folder.Write("study/ben/damaged/imu/a-chest.csv", "time,qw,qx,qy,qz\n0,1,0,0,0\n");
        study.Folder.Write("study/ben/notes.toml", "not a session");
        File.Copy(SharedData.Released("0.1.0/take.mcap"), Path.Combine(study.Root, "live.mcap"));

        var first = await study.RunAsync("--export", "trc");
        Assert.Contains("2 of 5 trials", first.Refused());
        var rows = SimulatedStudy.Summary(study.Output);
        Assert.Equal(
            [
                ("anna/walk/session.toml", "a", "ok"), ("ben/damaged/session.toml", "a", "bad_input"),
                ("ben/notes.toml", "", "bad_input"),
                ("ben/walk/session.toml", "a", "ok"), ("live.mcap", "ana", "ok"),
            ],
            rows.Select(row => (row["trial"], row["subject"], row["status"])));
        Assert.InRange(double.Parse(rows[0]["step_length_left_m"], CultureInfo.InvariantCulture), 0.2, 0.9);
        Assert.StartsWith("ben/damaged/imu/a-chest.csv: The file has fewer than two rows", rows[1]["message"]);
        Assert.DoesNotContain(study.Folder.Root, File.ReadAllText(Path.Combine(study.Output, "report.html")));

        (await Executable.RunAsync("refine", walk, "--out", study.Folder.Locate("alone"), "--export", "trc"))
            .Succeeded();
        foreach (var name in new[] { "a.csv", "a.trc" })
        {
            Assert.Equal(File.ReadAllText(study.Folder.Locate($"alone/refined/{name}")), File.ReadAllText(
                study.Folder.Locate($"out/trials/anna/walk/refined/{name}")));
        }

        // A comment and a new time change nothing. A height does.
        Directory.Delete(Path.Combine(study.Root, "ben/damaged"), recursive: true);
        File.Delete(Path.Combine(study.Root, "ben/notes.toml"));
        File.AppendAllText(walk, "# Barefoot.\n");
        File.SetLastWriteTimeUtc(Path.Combine(study.Root, "anna/walk/imu/a-chest.csv"), DateTime.UnixEpoch);
        File.WriteAllText(other, File.ReadAllText(other).Replace("height_m = 1.7", "height_m = 1.8"));
        Assert.Equal(
            ["ben/walk/session.toml"], SimulatedStudy.Ended((await study.RunAsync("--export", "trc")).Succeeded()));
        Assert.Equal(rows[0], SimulatedStudy.Summary(study.Output)[0]);

        // So do the samples, and the loss of a result.
        var samples = Path.Combine(study.Root, "ben/walk/imu/a-chest.csv");
        File.WriteAllLines(samples, File.ReadAllLines(samples)[..^1]);
        File.Delete(study.Folder.Locate("out/trials/live/refined/ana.csv"));
        Assert.Equal(["ben/walk/session.toml", "live.mcap"], SimulatedStudy.Ended(
            (await study.RunAsync("--export", "trc")).Succeeded()));
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task A_killed_worker_is_replaced_and_a_killed_batch_goes_on_where_it_was()
    {
        using var study = new SimulatedStudy();
        string[] trials = ["run1", "run2", "run3", "run4"];
        Array.ForEach(trials, trial => study.Add(trial));
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var batch = Process.Start(
            Executable.StartInfo(
                "dotnet", [Executable.Library, "batch", study.Root, "--out", study.Output, "--jobs", "1"], null))!;
        async Task<string> NextEndedAsync()
        {
            string[] ended;
            do
                ended = SimulatedStudy.Ended((await batch.StandardOutput.ReadLineAsync(patience.Token))!);
            while (ended is []);
            return ended[0];
        }

        try
        {
            Assert.Equal("run1/session.toml", await NextEndedAsync());
            var child = await Tool.RunAsync("pgrep", "--parent", batch.Id.ToString(CultureInfo.InvariantCulture));
            using var worker = Process.GetProcessById(int.Parse(child, CultureInfo.InvariantCulture));
            worker.Kill();
            Assert.Equal("run3/session.toml", await NextEndedAsync());
        }
        finally
        {
            batch.Kill(entireProcessTree: true);
            await batch.WaitForExitAsync(CancellationToken.None);
        }

        Assert.Equal(
            ["run2/session.toml", "run4/session.toml"], SimulatedStudy.Ended((await study.RunAsync()).Succeeded()));
        Assert.Equal(["ok", "ok", "ok", "ok"], SimulatedStudy.Summary(study.Output).Select(row => row["status"]));
        Assert.Empty(Directory.GetDirectories(study.Output, ".partial-*", SearchOption.AllDirectories));
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task A_static_trial_calibrates_its_folder_and_a_damaged_one_leaves_each_trial_to_itself()
    {
        using var study = new SimulatedStudy();
        study.Add("anna/Static 01", seconds: 2);
        study.Add("anna/walk");
        study.Add("ben/static", seconds: 0.01);
        study.Add("ben/walk");

        (await study.RunAsync()).Refused();

        var rows = SimulatedStudy.Summary(study.Output);
        Assert.Equal(
            [("ok", "good", "anna/Static 01/session.toml"), ("ok", "good", "anna/Static 01/session.toml"),
                ("bad_input", "", ""), ("ok", "doubtful", "")],
            rows.Select(row => (row["status"], row["verdict"], row["static_trial"])));
        Assert.StartsWith("This trial is calibrated by itself, not by ben/static/session.toml.", rows[3]["message"]);
    }

    [Fact]
    public async Task Refine_saves_a_calibration_that_another_take_starts_from_and_replaces_nothing_else()
    {
        using var study = new SimulatedStudy();
        var first = study.Add("first");
        var second = study.Add("second", seed: 1);
        var text = File.ReadAllText(second);
        Task<Outcome> SaveAsync(string path) =>
            Executable.RunAsync("refine", first, "--out", study.Output, "--save-calibration", path);

        Assert.Contains("is left as it is", (await SaveAsync(second)).Refused());
        Assert.Equal(text, File.ReadAllText(second));

        (await SaveAsync(Path.Combine(study.Root, "anna.toml"))).Succeeded();
        File.WriteAllText(second, text.Replace("[calibration]", "[calibration]\nfile = '../anna.toml'"));
        Assert.All(Sessions.SessionFile.Load(second).Calibration.Saved!.Imus, Assert.NotNull);
    }
}
