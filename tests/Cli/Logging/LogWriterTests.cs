using System.CommandLine;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Logging;
using VipLive.Realtime;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Logging;

public sealed class LogWriterTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly FakeTimeProvider time = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("at http://cam:80 now", "at http://cam:80 now")]
    [InlineData("http://anna:secret@cam/video is down", "http://***@cam/*** is down")]
    [InlineData("http://anna:a se@cret@cam is down", "http://***@cam is down")]
    [InlineData("http://anna:se/cret@cam is down", "http://*** is down")]
    [InlineData("http://cam?user=a@b.org&key=secret is down", "http://*** is down")]
    [InlineData("http://cam/key=secret/video and rtsp://cam?key=secret", "http://cam/*** and rtsp://cam/***")]
    [InlineData("url = http://anna:sec... is not valid", "url = http://*** is not valid")]
    [InlineData("Bearer to+ken/1, or to%2bken%2F1", "Bearer ***, or ***")]
    public void Secrets_are_masked(string text, string expected)
    {
        var secrets = new Secrets();
        secrets.Add("to+ken/1");

        Assert.Equal(expected, secrets.Scrub(text));
    }

    [Fact]
    public void A_long_log_keeps_its_start_and_its_end_within_the_bound()
    {
        var file = CreateFile();
        using (file)
        {
            for (var number = 0; number < 6000; number++)
                file.Append($"{number} {new string('x', 1000)}");
        }

        var lines = File.ReadAllLines(file.Path);
        Assert.InRange(new FileInfo(file.Path).Length, LogFile.LargestBytes / 2, LogFile.LargestBytes);
        Assert.Equal(("0", "5999"), (lines[0].Split(' ')[0], lines[^1].Split(' ')[0]));
        Assert.StartsWith("[Entries are left out", Assert.Single(lines, line => line.Length < 1000));
    }

    [Fact]
    public void The_oldest_logs_go_except_one_that_is_still_being_written()
    {
        var stranger = folder.Write("notes.log", "");
        using var running = CreateFile();
        var ended = Enumerable.Range(0, LogFile.MostFiles + 5).Select(_ =>
        {
            using var file = CreateFile();
            return file.Path;
        }).ToList();

        string[] expected = [stranger, running.Path, .. ended[5..]];
        Assert.Equal(expected.ToHashSet(), [.. Directory.GetFiles(folder.Root)]);
    }

    [Fact]
    public void A_stalled_disk_costs_entries_and_holds_nobody_up()
    {
        using var mayWrite = new ManualResetEventSlim();
        using var writer = new LogWriter(
            () =>
            {
                mayWrite.Wait();
                return CreateFile();
            },
            new(),
            time);
        for (var count = 0; count < 2 * LogWriter.Backlog; count++)
            writer.Add(LogLevel.Information, "Test", 1, () => "entry", null);
        mayWrite.Set();

        Assert.Contains("came too fast", Read(writer));
    }

    [Fact]
    public void A_failure_of_the_estimator_has_its_stack_trace_and_is_thinned_when_it_recurs()
    {
        using var writer = new LogWriter(CreateFile, new(), time);
        var log = new TrackingLog(new ComponentLogger("Tracking", () => writer));
        var error = Record.Exception(void () => throw new ArithmeticException("Not finite."));
        for (var tick = 0; tick < 99; tick++)
            log.Ticked(PipelineRig.Session, new TickResult([], [], []) { Failures = [new("It broke.", error)] });

        var text = Read(writer);
        Assert.Equal(2, text.Split("error Tracking[501]").Length - 1);
        Assert.Contains("It broke. (10 times so far)\n    System.ArithmeticException: Not finite.\n       at ", text);
    }

    [Fact]
    public void A_sensor_is_logged_when_it_comes_and_goes_and_not_in_between()
    {
        using var writer = new LogWriter(CreateFile, new(), time);
        using var rig = new PipelineRig();
        var journal = new StatusJournal(rig.Pipeline, new(new ComponentLogger("Tracking", () => writer)));
        SourceReport streaming = new(SourceState.Streaming, "Fine.");
        foreach (var report in new[] { streaming, streaming, new(SourceState.Connecting, "Switch it on.") })
        {
            rig.Pipeline.Intake[SensorKey.Imu(1)].Report = report;
            rig.Run(10);
            journal.NoteChanges();
        }

        Assert.Equal(
            ["Streaming, with 0 reconnections: Fine.", "Connecting, with 0 reconnections: Switch it on."],
            Read(writer).Split('\n').SelectMany(line => line.Split("imu leg is ").Skip(1)));
    }

    [Fact]
    public async Task A_fault_of_ours_tells_the_user_where_the_log_is()
    {
        using var writer = new LogWriter(CreateFile, new(), time);
        using var error = new StringWriter();
        var command = new Command("work");
        command.SetAction(int (_) => throw new InvalidOperationException("Broken."));

        await Application.RunAsync([command], ["work"], TextWriter.Null, error, writer, CancellationToken.None);

        Assert.Contains($"attach {Assert.Single(Directory.GetFiles(folder.Root))} to a bug report", error.ToString());
    }

    private static string Read(LogWriter writer)
    {
        using var stream = new FileStream(writer.Flush()!, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private LogFile CreateFile()
    {
        time.Advance(TimeSpan.FromSeconds(1));
        return LogFile.Create(folder.Root, time.GetUtcNow());
    }
}
