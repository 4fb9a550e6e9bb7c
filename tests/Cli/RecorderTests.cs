using System.Text.Json.Nodes;
using VipLive.Formats;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;
using static VipLive.Cli.Tests.RecordingRig;

namespace VipLive.Cli.Tests;

/// <summary>The recorder against disks that fail, and other people's reader against its files.</summary>
public sealed class RecorderTests
{
    [Fact]
    public async Task Mcap_core_reads_a_recording_by_its_index_and_a_cut_one_as_a_stream()
    {
        await using var rig = new RecordingRig(SceneOf() with { Cameras = [new()] }, 3);
        rig.Recorder.StartWithSession(rig.Path);
        var messages = (await rig.FinishAsync()).Messages().ToList();

        var whole = await NodeReader.RunAsync("mcap.ts", "indexed", rig.Path);
        static int Count(JsonNode read) => read["topics"]!.AsObject().Sum(topic => (int)topic.Value!["count"]!);
        Assert.Equal((true, "1"), ((bool)whole["isWhole"]!, (string?)whole["metadata"]!["viplive"]!["format"]));
        Assert.Equal((messages.Count + 1, messages.Count + 1), (Count(whole), (int)whole["stated"]!));
        JsonNode Last(string topic) => whole["topics"]![topic]!["last"]!;
        Assert.Equal(rig.Session.Source!.Text, (string?)Last("/session")["session_text"]);
        Assert.Equal(messages.OfType<V1.RecordedSample>().Last(sample => sample.ImuIndex == 0).Orientation.W,
            (double)Last("/imu/ana-pelvis")["orientation"]!["w"]!);
        Assert.Equal(rig.Sent[^1].Pose.Positions[0].Y, (double)Last("/poses")["subjects"]![0]!["positions"]![1]!, 1e-6);

        var bytes = File.ReadAllBytes(rig.Path);
        File.WriteAllBytes(rig.Path, bytes[..(bytes.Length / 2)]);
        Assert.Equal(Recording.TryOpen(rig.Path)!.Messages().Count() + 1, Count(await NodeReader.RunAsync("mcap.ts", "stream", rig.Path)));
    }

    [Fact]
    public async Task A_full_disk_ends_the_recording_with_its_reason_and_the_poses_go_on()
    {
        var disk = new FailingDisk { RoomBytes = 80_000 };
        await using var rig = new RecordingRig(SceneOf(), 5, create: _ => disk);
        rig.Recorder.StartWithSession(rig.Path);
        rig.RunUntil(4);
        var status = await rig.Recorder.StopAsync();
        rig.RunUntil();

        Assert.Equal(RecordingState.Failed, status.State);
        Assert.StartsWith("The disk is full.", status.Message, StringComparison.Ordinal);
        Assert.Equal(status, rig.Pipeline.Status.Recording);
        Assert.InRange(rig.Sent[^1].TimeSeconds, 4.9, 5.1);
        var saved = new Recording("full.mcap", () => new MemoryStream(disk.ToArray()));
        Assert.InRange(saved.Span.DurationSeconds, Math.Max(1, status.DurationSeconds), 4);
    }

    [Fact]
    public async Task A_disk_that_hangs_holds_up_no_tick_and_ends_the_recording_when_too_far_behind()
    {
        using var recovered = new ManualResetEventSlim();
        var disk = new FailingDisk { Gate = recovered };

        // Nobody is tracked, because the pose is held only later.
        await using var rig = new RecordingRig(SceneOf() with { Held = new(100, 101) }, RecordingJob.BacklogSeconds + 2, create: _ => disk);
        try
        {
            rig.Recorder.StartWithSession(rig.Path);
            rig.RunUntil();
            Assert.Equal((RecordingState.Failed, 0), (rig.Recorder.Status.State, disk.Length));
        }
        finally
        {
            recovered.Set();
        }

        Assert.Contains("behind", (await rig.Recorder.StopAsync()).Message, StringComparison.Ordinal);
        var saved = new Recording("slow.mcap", () => new MemoryStream(disk.ToArray()));
        Assert.Equal(RecordingJob.BacklogSeconds, saved.Span.DurationSeconds, 0.1);
        Assert.Empty(saved.Warnings);
    }

    [Fact]
    public async Task A_sensor_that_never_sent_does_not_keep_a_recording_from_being_refined()
    {
        var scene = SceneOf();
        var silent = new Dictionary<Body.Segment, Simulation.ImuOptions> { [Body.Segment.Head] = new() { Dropouts = [new(-1, 10)] } };
        await using var rig = new RecordingRig(scene with { Subjects = [scene.Subjects[0] with { OtherImus = silent }] }, 3);
        rig.Recorder.StartWithSession(rig.Path);
        var (parts, warnings) = RecordingInput.Load(await rig.FinishAsync());

        Assert.Contains("\"ana-head\" has no samples.", warnings);
        var refined = Fusion.Refining.TakeRefiner.Refine(parts[0], TrackingMethod.Default, null, TestContext.Current.CancellationToken);
        Assert.InRange(ErrorMeters(scene, refined.Poses[0]), 0, 0.1);
    }

    private sealed class FailingDisk : MemoryStream
    {
        private const int NoSpace = 28;

        public long RoomBytes { get; init; } = int.MaxValue;
        public ManualResetEventSlim? Gate { get; init; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Gate?.Wait();
            var fitting = (int)Math.Min(count, RoomBytes - Length);
            base.Write(buffer, offset, fitting);
            if (fitting < count)
                throw new IOException("No space left on device", NoSpace);
        }
    }
}
